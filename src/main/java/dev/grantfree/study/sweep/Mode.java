package dev.grantfree.study.sweep;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.core.Names;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficKind;
import dev.grantfree.scenario.UnusedSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What is simulated at each point. */
enum Mode {
  /** Independent slots, recovered one after another: no actors, queue or deadline. */
  RECOVERY,
  /** Slots in order, with the scenario's traffic and fading, but no queue or deadline. */
  SEQUENCE,
  /** The whole streaming cell, as {@code run} simulates it. */
  CELL;

  private static final long USUAL_SLOTS = 1000;
  private static final List<String> TIMELINE_KEYS =
      List.of("traffic.changes", "traffic.alarms.at-slots");

  /** With those of all traffic classes that the points have. */
  List<Measure> measures(List<Point> points) {
    return this == CELL
        ? Measures.ofCells(
            points.stream()
                .flatMap(point -> point.workload().classes().stream())
                .distinct()
                .toList())
        : Measures.ofIndependentSlots();
  }

  /** Whether results can depend on the setting in some scenario. */
  boolean reads(String key) {
    return !UnusedSettings.covers(notRead(), key);
  }

  private List<String> notRead() {
    return switch (this) {
      case RECOVERY -> UnusedSettings.OF_RUNS_ONLY;
      case SEQUENCE -> UnusedSettings.OF_QUEUES_ONLY;
      case CELL ->
          Stream.concat(
                  Stream.of("dashboard", "expect.classes"),
                  Measures.ofRuns().stream().map(Measure::limitKey))
              .toList();
    };
  }

  /** Why each of {@code settings} that can have no effect has none. */
  Map<String, String> unused(Scenario scenario, Config settings) {
    UnusedSettings unused =
        UnusedSettings.of(scenario).first("with study.mode = " + Names.of(this), notRead());
    Map<String, String> reasons = new HashMap<>();
    FlatSettings.of(settings)
        .keySet()
        .forEach(key -> unused.reason(key).ifPresent(why -> reasons.put(key, why)));
    return reasons;
  }

  /** The scenario that a point with these settings runs. */
  Scenario scenario(Config settings) {
    Config virtualClock = ConfigFactory.parseMap(Map.of("clock", "virtual"));
    Scenario scenario = Scenario.from(settings.withFallback(virtualClock));
    if (scenario.slots().orElse(0) == Scenario.UNLIMITED) {
      throw scenario.problem("slots", "must be a number in a study, or it would never end");
    }
    if (this == RECOVERY) {
      refuseTrafficOverTime(scenario);
    }
    if (this != CELL) {
      boolean auto = !scenario.isGiven("slots") || settings.getString("slots").equals("auto");
      scenario = auto ? scenario.with("slots", USUAL_SLOTS) : scenario;
    }
    // The cores go to units side by side, unless the point is run in real time.
    scenario = realTime(scenario) ? scenario : scenario.with("threads", 1);
    return scenario.with("dashboard.enabled", "off");
  }

  boolean realTime(Scenario scenario) {
    return this == CELL && new Pacing(scenario).isRealTime();
  }

  private static void refuseTrafficOverTime(Scenario scenario) {
    String advice =
        "needs study.mode = cell or sequence; mode = recovery draws independent Bernoulli slots";
    if (scenario.classes().named()) {
      throw scenario.problem("traffic.classes", advice);
    }
    if (scenario.traffic().model() != TrafficKind.BERNOULLI) {
      throw scenario.problem("traffic.model", advice);
    }
    for (String key : TIMELINE_KEYS) {
      if (scenario.isGiven(key) && !scenario.given().getList(key).isEmpty()) {
        throw scenario.problem(key, advice);
      }
    }
  }
}
