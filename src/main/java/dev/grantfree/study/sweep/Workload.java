package dev.grantfree.study.sweep;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.external.ScriptChannel;
import dev.grantfree.run.MemoryNeed;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedKnowledge;
import dev.grantfree.study.StudyFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What is kept of a point's checked scenario; not the scenario itself, which may hold a matrix.
 *
 * @param text the scenario, with every setting
 * @param pilots equal for points that can share a kernel
 * @param cost a rough measure of the work, for the time left
 * @param alone whether it needs the machine to itself, for its clock or its memory
 * @param oracle whether the receiver is told the senders, and so is a bound, not a rival
 * @param assumed what stands in for settings left on {@code auto}, such as "amp T=50"
 * @param caveats what the algorithm cannot make use of
 * @param unused the settings that can have no effect, each with the reason
 * @param classes the names of its traffic classes
 * @param notWeightedWith what keeps its misses from being weighted, where the study asks for that
 * @param warmUp the first slots, which a cell leaves out of its measures
 */
record Workload(
    String text,
    Map<String, Path> inputFiles,
    String pilots,
    double cost,
    boolean alone,
    boolean oracle,
    List<String> assumed,
    List<String> caveats,
    Map<String, String> unused,
    List<String> classes,
    Optional<String> notWeightedWith,
    long warmUp) {
  private static final int TYPICAL_LAYERS = 20;
  private static final int TYPICAL_SLOTS = 30_000;

  /** Training and calibration cost about as much as this many slots. */
  private static final int PREPARATION_SLOTS = 1000;

  static Workload of(Mode mode, Config settings, StudyFile file) {
    Scenario scenario = mode.scenario(settings);
    try {
      return of(mode, scenario, settings, file);
    } finally {
      scenario.cell().script().ifPresent(ScriptChannel::release);
    }
  }

  private static Workload of(Mode mode, Scenario given, Config settings, StudyFile file) {
    Scenario scenario =
        mode == Mode.CELL || !given.access().hasPreambles() ? given : given.withoutQueue();
    int threads = file.threads();
    DetectorFactory algorithm = scenario.algorithm();
    long heap = Runtime.getRuntime().maxMemory();
    int cells = mode == Mode.CELL ? scenario.cells() : 0;
    MemoryNeed.check(scenario, cells, heap);
    boolean crowdsOthersOut = cells > 0 && MemoryNeed.bytes(scenario, cells) * threads > heap;
    String text = given.render();
    return new Workload(
        text,
        scenario.inputFiles(),
        OperatorPool.key(ConfigFactory.parseString(text)),
        cost(scenario),
        mode.realTime(scenario) || crowdsOthersOut,
        algorithm.needsSenders(),
        mode == Mode.CELL ? List.of() : assumed(scenario),
        scenario.access().recovers() ? UnusedKnowledge.warnings(scenario) : List.of(),
        mode.unused(scenario, settings),
        scenario.classes().names(),
        RareMisses.isAsked(file) ? RareMisses.obstacle(scenario) : Optional.empty(),
        mode == Mode.CELL ? WarmUpSlots.of(file.block(), scenario) : 0);
  }

  Config settings() {
    return ConfigFactory.parseString(text);
  }

  private static double cost(Scenario scenario) {
    double slots = (double) scenario.slots().orElse(TYPICAL_SLOTS) * scenario.cells();
    return (slots + PREPARATION_SLOTS)
        * DetectorFactory.layers(scenario.detectorSettings()).orElse(TYPICAL_LAYERS)
        * scenario.outline().sweepCost();
  }

  /** What {@code auto} stands for, if it leaves the scenario's receiver a choice. */
  private static List<String> assumed(Scenario scenario) {
    List<Configuration> candidates = scenario.receiverBuilder().candidates(scenario.outline());
    return candidates.size() == 1
        ? List.of()
        : List.of(candidates.get(candidates.size() - 1).choice().describe());
  }
}
