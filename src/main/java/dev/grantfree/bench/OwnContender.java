package dev.grantfree.bench;

import com.sun.management.ThreadMXBean;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Names;
import dev.grantfree.link.Detectors;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.link.Validation;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.BaselineConfiguration;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.OptionalDouble;

/** One of our algorithms on one of our kernels. Only the recovery is timed, not the scoring. */
final class OwnContender implements Contender {
  private final BenchCell cell;
  private final String algorithm;

  private final ReceiverBelief belief;
  private final TrainedDetector detector;
  private final Recovery recovery;
  private final SlotEvaluator evaluator = SlotEvaluator.ofRecoveries();

  OwnContender(BenchCell cell, String algorithm, TrainedDetector detector) {
    this.cell = cell;
    this.algorithm = algorithm;
    this.belief = detector.belief();
    this.detector = detector;
    this.recovery = detector.newRecovery();
  }

  static OwnContender of(BenchCell cell, KernelKind kind, Configuration configuration) {
    String label =
        configuration
            .choice()
            .describe()
            .replaceAll("threshold=| refit=0| stop-early=on| T=1(?= |$)", "");
    return new OwnContender(cell, label, configuration.prepare(cell.belief(kind), Progress.NONE));
  }

  /** It ends before its last iteration if it has settled, as DU-PSISTA does. */
  static OwnContender baseline(BenchCell cell, KernelKind kind, String name, int iterations) {
    return of(
        cell,
        kind,
        new BaselineConfiguration(
            (Baseline) Detectors.ALL.find(name).orElseThrow(), iterations, 0, true));
  }

  Model model() {
    return UnfoldedModel.of(detector).orElseThrow();
  }

  @Override
  public Errors accuracy() {
    return errors(belief, cell.slots.size());
  }

  @Override
  public Errors choosingAccuracy() {
    return errors(BenchCell.forChoosing(belief), cell.choosingSlots.size());
  }

  private Errors errors(ReceiverBelief ofSlots, int count) {
    Validation all =
        Validation.of(
            recovery, ofSlots, cell.scenario.receiver().falseAlarm(), count, Progress.NONE);
    return new Errors(all.nmseDb(), all.missed());
  }

  @Override
  public String algorithm() {
    return algorithm;
  }

  @Override
  public String engine() {
    return Names.of(belief.operators().kind());
  }

  @Override
  public Pass run(int count, int batch) {
    double nanos = 0;
    IndependentSlots scores = new IndependentSlots();
    for (int first = 0; first < count; first += batch) {
      List<Transmission> slots = cell.slots.subList(first, Math.min(first + batch, count));
      for (SlotEvaluator.Evaluation evaluation : evaluator.recover(recovery, belief, slots)) {
        nanos += (double) evaluation.nanos();
        scores.add(evaluation.score());
      }
    }
    OptionalDouble measured = scores.value(Measures.NMSE_DB);
    Double nmseDb = measured.isPresent() ? measured.getAsDouble() : null;
    return new Pass(nanos / count, nmseDb, scores.value(Measures.MULTIPLY_ADDS).orElseThrow());
  }

  /** The heap that a warm recovery of one slot takes, in bytes. */
  double garbagePerSlot(int count) {
    List<Matrix> observations =
        cell.slots.stream().limit(count).map(Transmission::observation).toList();
    Decision decision = new Decision(belief.dimensions());
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < count; i++) {
      recovery.recover(observations.get(i), decision);
    }
    return (double) (threads.getCurrentThreadAllocatedBytes() - before) / count;
  }
}
