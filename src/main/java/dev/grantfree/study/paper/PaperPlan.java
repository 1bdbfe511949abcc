package dev.grantfree.study.paper;

import com.typesafe.config.Config;
import dev.grantfree.io.config.Section;
import dev.grantfree.radio.Conditions;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** The settings of a paper study; simulation/studies/paper.conf explains them. */
record PaperPlan(
    long seed,
    Conditions conditions,
    List<SystemSize> systems,
    List<Integer> periods,
    List<Integer> countSketchPeriods,
    int layers,
    int batchSize,
    int steps,
    int replications,
    int testMatrices,
    int testSignals,
    List<Integer> timedLayers) {
  private static final int FORMAT = 1;
  private static final int MOST_LAYERS = 200;
  private static final int MOST_DEVICES = 8192;
  private static final int MOST_REPLICATIONS = 100;

  static PaperPlan read(Config settings) {
    Section root = Section.of(settings);
    root.allowOnly(List.of("format", "seed", "traffic", "cell", "study"));
    root.requireFormat(FORMAT);
    Section traffic = root.section("traffic");
    traffic.allowOnly(List.of("activity"));
    Section cell = root.section("cell");
    cell.allowOnly(List.of("noise-variance"));
    Section study = root.section("study");
    study.allowOnly(
        List.of(
            "systems",
            "periods",
            "count-sketch-periods",
            "layers",
            "batch-size",
            "steps",
            "replications",
            "test-matrices",
            "test-signals",
            "timed-layers"));
    int layers = study.integer("layers", 2, MOST_LAYERS);
    List<Integer> periods = rising(study, "periods", 2, layers);
    List<Integer> countSketchPeriods = rising(study, "count-sketch-periods", 2, layers);
    if (!periods.containsAll(countSketchPeriods)) {
      throw study.problem("count-sketch-periods", "may hold only periods that study.periods holds");
    }
    List<SystemSize> systems = study.sections("systems").stream().map(PaperPlan::system).toList();
    if (systems.stream().map(SystemSize::label).distinct().count() < systems.size()) {
      throw study.problem("systems", "holds two systems of the same size");
    }
    return new PaperPlan(
        root.wholeNumber("seed", Long.MIN_VALUE, Long.MAX_VALUE),
        new Conditions(
            traffic.number("activity", 1e-4, 0.5), 1, cell.number("noise-variance", 0, 1e3)),
        notEmpty(study, "systems", systems),
        notEmpty(study, "periods", periods),
        countSketchPeriods,
        layers,
        study.integer("batch-size", 1, 200),
        study.integer("steps", 1, 10_000),
        study.optional("replications", key -> study.integer(key, 1, MOST_REPLICATIONS)).orElse(1),
        study.integer("test-matrices", 2, 10_000),
        study.integer("test-signals", 1, 1000),
        rising(study, "timed-layers", 1, 1000));
  }

  /**
   * All but the replications and timed layers: each is stored by itself, so a folder can gain more.
   */
  Map<String, String> settings() {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("study.kind", "paper");
    values.put("seed", seed);
    values.put("traffic.activity", conditions.activity());
    values.put("cell.noise-variance", conditions.noiseVariance());
    values.put(
        "study.systems", systems.stream().map(s -> s.label() + " l=" + s.sketchSizes()).toList());
    values.put("study.periods", periods);
    values.put("study.count-sketch-periods", countSketchPeriods);
    values.put("study.layers", layers);
    values.put("study.batch-size", batchSize);
    values.put("study.steps", steps);
    values.put("study.test-matrices", testMatrices);
    values.put("study.test-signals", testSignals);
    Map<String, String> settings = new LinkedHashMap<>();
    values.forEach((key, value) -> settings.put(key, value.toString()));
    return settings;
  }

  List<SystemPlan> systemPlans() {
    return systems.stream().map(system -> new SystemPlan(this, system)).toList();
  }

  private static SystemSize system(Section system) {
    system.allowOnly(List.of("devices", "pilot-length", "sketch-sizes"));
    int devices = system.integer("devices", 4, MOST_DEVICES);
    int pilotLength = system.integer("pilot-length", 2, devices - 1);
    List<Integer> sizes =
        notEmpty(system, "sketch-sizes", rising(system, "sketch-sizes", 1, pilotLength));
    return new SystemSize(
        devices, pilotLength, sizes.stream().sorted(Comparator.reverseOrder()).toList());
  }

  /** Whole numbers, sorted, each once. */
  private static List<Integer> rising(Section block, String key, int least, int most) {
    return List.copyOf(
        new TreeSet<>(block.list(key, (entries, entry) -> entries.integer(entry, least, most))));
  }

  private static <T> List<T> notEmpty(Section block, String key, List<T> values) {
    if (values.isEmpty()) {
      throw block.problem(key, "needs at least one entry");
    }
    return values;
  }
}
