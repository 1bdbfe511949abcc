package dev.grantfree.bench;

import com.sun.management.ThreadMXBean;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Names;
import dev.grantfree.link.Scorer;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Detectors;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.unfolded.Model;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** One of our algorithms on one of our kernels. Only the recovery is timed, not the scoring. */
final class OwnContender implements Contender {
  private final BenchCell workload;
  private final String algorithm;
  private final String engine;
  private final Recovery recovery;
  private final List<Decision> estimates = new ArrayList<>();

  OwnContender(BenchCell workload, String algorithm, Kernel kernel, Recovery recovery) {
    this.workload = workload;
    this.algorithm = algorithm;
    this.engine = Names.of(kernel.kind());
    this.recovery = recovery;
  }

  static OwnContender of(BenchCell workload, KernelKind kind, Model model) {
    Kernel kernel = workload.setting(kind).kernel();
    return new OwnContender(workload, label(model), kernel, model.newRecovery(kernel));
  }

  static OwnContender baseline(BenchCell workload, KernelKind kind, String name, int iterations) {
    Preparation setting = workload.setting(kind);
    Recovery recovery =
        Detectors.prepare(Configuration.baseline(name, iterations), setting).newRecovery();
    return new OwnContender(
        workload, name + (iterations > 1 ? " T=" + iterations : ""), setting.kernel(), recovery);
  }

  static String label(Configuration configuration) {
    return configuration.describe().replace("threshold=", "").replace(" refit=0", "");
  }

  static String label(Model model) {
    return "du-psista "
        + model.schedule().label()
        + (model.refitRounds() > 0 ? " refit=" + model.refitRounds() : "");
  }

  @Override
  public String algorithm() {
    return algorithm;
  }

  @Override
  public String engine() {
    return engine;
  }

  @Override
  public Pass run(int count, int batch) {
    while (estimates.size() < batch) {
      estimates.add(new Decision(workload.uplink));
    }
    double nanos = 0;
    IndependentSlots scores = new IndependentSlots();
    for (int first = 0; first < count; first += batch) {
      List<Transmission> slots = workload.slots.subList(first, Math.min(first + batch, count));
      List<Matrix> observations = slots.stream().map(Transmission::observation).toList();
      IntFunction<int[]> senders = i -> slots.get(i).signal().support();
      nanos +=
          (double) Race.nanos(() -> Genie.recoverAll(recovery, observations, senders, estimates));
      for (int i = 0; i < slots.size(); i++) {
        scores.add(senders.apply(i), Scorer.score(slots.get(i).signal(), estimates.get(i)));
      }
    }
    Double nmseDb =
        estimates.get(0).hasSignal() ? scores.value(Measures.NMSE_DB).orElseThrow() : null;
    return new Pass(nanos / count, nmseDb, scores.value(Measures.MULTIPLY_ADDS).orElseThrow());
  }

  /** The heap that a warm recovery of one slot takes, in bytes. */
  double garbagePerSlot(int count) {
    List<Matrix> observations =
        workload.slots.stream().limit(count).map(Transmission::observation).toList();
    Decision estimate = new Decision(workload.uplink);
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < count; i++) {
      recovery.recover(observations.get(i), estimate);
    }
    return (double) (threads.getCurrentThreadAllocatedBytes() - before) / count;
  }
}
