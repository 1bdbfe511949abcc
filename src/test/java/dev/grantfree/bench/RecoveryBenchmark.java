package dev.grantfree.bench;

import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.receiver.unfolded.training.FastRecipe;
import dev.grantfree.testing.Slots;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** JMH timings of the kernels in the default cell, for work on them. See docs/performance.md. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(TimedComparison.BATCH)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgsAppend = {"@src/main/launcher/jvm.options", "--add-modules=jdk.incubator.vector"})
public class RecoveryBenchmark {
  @Param({"GRAM", "DIRECT"})
  public KernelKind kernel;

  /** Three exact layers and the refit, or the paper's P = 2, l = 256, T = 40 without. */
  @Param({"true", "false"})
  public boolean refitted;

  private Recovery recovery;
  private List<Matrix> observations;
  private List<Decision> decisions;

  @Setup
  public void train() {
    BenchCell cell = BenchCell.defaultCell(TimedComparison.BATCH);
    ReceiverBelief belief = cell.belief(kernel);
    Schedule schedule = refitted ? Schedule.exact(3) : cell.papersConfiguration().schedule();
    Model model = FastRecipe.train(schedule, ThresholdRule.RESIDUAL, belief, Progress.NONE);
    recovery =
        Slots.recovery(
            model.withRefitRounds(refitted ? DetectorFactory.DEFAULT_REFIT_ROUNDS : 0), belief);
    observations = cell.slots.stream().map(Transmission::observation).toList();
    decisions =
        Stream.generate(() -> new Decision(belief.dimensions()))
            .limit(TimedComparison.BATCH)
            .toList();
  }

  @Benchmark
  public List<Decision> singly() {
    observations.forEach(observation -> recovery.recover(observation, decisions.get(0)));
    return decisions;
  }

  @Benchmark
  public List<Decision> inABatch() {
    recovery.recoverAll(observations, decisions);
    return decisions;
  }
}
