package dev.grantfree.study.sweep;

import dev.grantfree.io.config.Section;
import dev.grantfree.study.StudyFile;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A sweep's {@code study} block, read and checked.
 *
 * @param stopAtErrors missed detections a point, over all its replications; 0 for off
 * @param timed whether recoveries are also timed
 * @param rareMisses whether misses are weighted, at the points that allow it
 * @param notes what the reader of its results should know
 * @param capacity what to search for at each point, in place of measuring it
 */
record SweepPlan(
    Mode mode,
    int replications,
    int stopAtErrors,
    boolean timed,
    boolean rareMisses,
    List<Point> points,
    List<Plot> plots,
    List<String> notes,
    boolean ofFirstRelease,
    Optional<Capacity> capacity) {
  private static final List<String> KEYS =
      List.of(
          "kind",
          "title",
          "mode",
          "replications",
          "stop-at-errors",
          "timed",
          RareMisses.KEY,
          WarmUpSlots.KEY,
          Capacity.KEY,
          "grid",
          "variants",
          "figures");
  private static final int USUAL_REPLICATIONS = 3;
  private static final int MOST_TRIALS = 100_000;

  static SweepPlan read(StudyFile file) {
    Section study = file.block();
    study.allowOnly(KEYS);
    refuseMisplaced(Section.of(file.settings()));
    Mode mode =
        study
            .optional("mode", key -> study.choice(key, Mode.class))
            .orElse(study.has(Capacity.KEY) ? Mode.CELL : Mode.RECOVERY);
    for (String key : List.of(WarmUpSlots.KEY, Capacity.KEY)) {
      if (mode != Mode.CELL && study.has(key)) {
        throw study.problem(key, "needs mode = cell");
      }
    }
    int replications =
        study.optional("replications", k -> study.integer(k, 1, 1000)).orElse(USUAL_REPLICATIONS);
    int stopAtErrors =
        study
            .optional("stop-at-errors", k -> study.integerOr("off", k, 1, 1_000_000_000).orElse(0))
            .orElse(0);
    boolean timed = study.optional("timed", study::flag).orElse(mode == Mode.RECOVERY);
    if (mode == Mode.CELL && stopAtErrors > 0) {
      throw study.problem(
          "stop-at-errors", "needs mode = recovery or sequence; a cell runs all its slots");
    }
    if (mode != Mode.RECOVERY && timed) {
      throw study.problem("timed", "needs mode = recovery; to time a cell, set clock = real-time");
    }
    boolean rareMisses = RareMisses.isAsked(file);
    if (mode != Mode.RECOVERY && rareMisses) {
      throw study.problem(
          RareMisses.KEY, "needs mode = recovery, as only independent slots can be weighted");
    }
    List<Point> points = Points.of(file, mode);
    if (points.size() * replications > MOST_TRIALS) {
      throw study.problem(
          "replications", "times the points is over " + MOST_TRIALS + ", the limit");
    }
    Set<String> pinned = FlatSettings.of(file.overrides().withoutPath("study")).keySet();
    Optional<Capacity> capacity = study.optional(Capacity.KEY, key -> Capacity.read(file, points));
    List<Plot> plots =
        study.has("figures")
            ? study.sections("figures").stream()
                .flatMap(f -> Plot.read(f, mode, points, pinned).stream())
                .toList()
            : Plot.usual(mode, points);
    return new SweepPlan(
        mode,
        replications,
        stopAtErrors,
        timed,
        rareMisses,
        points,
        plots,
        Notes.of(file, mode, points),
        file.ofFirstRelease(),
        capacity);
  }

  /** The trial of a point that gives all but a recovery's time. */
  Trial mainTrial(Point point, int replication) {
    Trial.Task task =
        switch (mode) {
          case RECOVERY ->
              rareMisses && point.workload().notWeightedWith().isEmpty()
                  ? Trial.Task.RARE_MISSES
                  : Trial.Task.ACCURACY;
          case SEQUENCE -> Trial.Task.SEQUENCE;
          case CELL -> Trial.Task.CELL;
        };
    long share = (stopAtErrors + replications - 1L) / replications;
    return new Trial(
        task,
        point.workload().text(),
        replication,
        share,
        ofFirstRelease,
        point.workload().warmUp());
  }

  List<Trial> trials(Point point, int replication) {
    Trial timing =
        new Trial(Trial.Task.TIMING, point.workload().text(), replication, 0, ofFirstRelease, 0);
    return timed
        ? List.of(mainTrial(point, replication), timing)
        : List.of(mainTrial(point, replication));
  }

  private static void refuseMisplaced(Section root) {
    for (String key : KEYS) {
      if (root.has(key)) {
        throw root.problem(key, "is not a setting; the nearest is study." + key);
      }
    }
  }
}
