package dev.grantfree.study.sweep;

import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.EarlierReleases;

/**
 * One replication of one point: all that is needed to compute it, on any machine. Apart from
 * measured time, its result depends on nothing else.
 *
 * @param scenarioText the point's scenario, with every setting
 * @param replication counts from 0, and is added to the scenario's seed
 * @param enoughErrors the missed detections after which it may stop; 0 to run every slot
 * @param ofFirstRelease whether it joins trials of release 0.1.0, and so takes {@code auto} as they
 *     did
 * @param warmUp the first slots of a cell, which are not counted
 */
public record Trial(
    Task task,
    String scenarioText,
    int replication,
    long enoughErrors,
    boolean ofFirstRelease,
    long warmUp) {
  /** What is measured. */
  public enum Task {
    /** Errors and multiply-adds of recovery on independent slots. */
    ACCURACY,
    /** The same, with misses also by importance sampling. */
    RARE_MISSES,
    /** As {@link #ACCURACY}, on slots that follow each other. */
    SEQUENCE,
    /** The time of one recovery. */
    TIMING,
    /** A run of the whole cell. */
    CELL
  }

  public Trial withScenarioText(String text) {
    return new Trial(task, text, replication, enoughErrors, ofFirstRelease, warmUp);
  }

  Scenario scenario() {
    Scenario point = Scenario.parse(scenarioText);
    point = task == Task.CELL ? point : point.withoutQueue();
    if (ofFirstRelease && task != Task.CELL) {
      point = EarlierReleases.withFirstReleasesAuto(point);
    }
    return replication == 0 ? point : point.with("seed", point.seed() + replication);
  }

  String key() {
    String start = warmUp == 0 ? "" : ", from slot " + warmUp;
    return task
        + start
        + ", replication "
        + replication
        + ", errors "
        + enoughErrors
        + "\n"
        + scenarioText;
  }
}
