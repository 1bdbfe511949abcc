package dev.grantfree.study.paper;

import dev.grantfree.core.Rng;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.paper.Ensemble;
import dev.grantfree.receiver.unfolded.paper.MiniBatch;
import dev.grantfree.receiver.unfolded.paper.PaperRecipe;
import java.util.List;
import java.util.stream.Stream;

/** The schedules that are compared in one system, and the data that they meet. */
record Lineup(PaperPlan plan, SystemSize system) {
  Schedule exact() {
    return Schedule.exact(plan.layers());
  }

  /** The paper's choice: the shortest period with the largest sketch. */
  Schedule proposed() {
    return byPeriod().get(0);
  }

  Schedule sketchedOnly() {
    return proposed().withPeriod(Schedule.NEVER_EXACT);
  }

  List<Schedule> byPeriod() {
    return plan.periods().stream()
        .map(p -> schedule(p, SketchKind.GAUSSIAN, largestSketch()))
        .toList();
  }

  List<Schedule> bySketchSize() {
    return system.sketchSizes().stream()
        .map(l -> schedule(proposed().period(), SketchKind.GAUSSIAN, l))
        .toList();
  }

  /** Empty in all systems but the first. */
  List<Schedule> withCountSketch() {
    if (!system.equals(plan.systems().get(0)) || plan.countSketchPeriods().isEmpty()) {
      return List.of();
    }
    return Stream.concat(plan.countSketchPeriods().stream(), Stream.of(Schedule.NEVER_EXACT))
        .map(p -> schedule(p, SketchKind.COUNT, largestSketch()))
        .toList();
  }

  /**
   * Every schedule that is trained, once, in the groups that train in lockstep. Larger groups make
   * faster products; two of about equal cost keep two cores busy.
   */
  List<List<Schedule>> cohorts() {
    List<Schedule> first =
        Stream.concat(Stream.of(exact(), sketchedOnly()), byPeriod().stream()).toList();
    List<Schedule> second =
        Stream.concat(bySketchSize().stream().skip(1), withCountSketch().stream()).toList();
    return second.isEmpty() ? List.of(first) : List.of(first, second);
  }

  PaperRecipe recipe() {
    return new PaperRecipe(ensemble(), seed("training"), plan.batchSize(), plan.steps());
  }

  MiniBatch testBatch(int index) {
    return ensemble().draw(plan.testSignals(), Rng.split(seed("test"), "batch", index));
  }

  /** The operations that one signal takes through all of {@code schedules}. */
  double cost(List<Schedule> schedules) {
    return schedules.stream()
        .mapToDouble(s -> s.operationCount(system.devices(), system.pilotLength()))
        .sum();
  }

  private Ensemble ensemble() {
    return Ensemble.real(system.devices(), system.pilotLength(), plan.conditions());
  }

  private long seed(String purpose) {
    return Rng.split(plan.seed(), purpose, system.devices(), system.pilotLength());
  }

  private int largestSketch() {
    return system.sketchSizes().get(0);
  }

  private Schedule schedule(int period, SketchKind kind, int sketchSize) {
    return new Schedule(period, kind, sketchSize, plan.layers());
  }
}
