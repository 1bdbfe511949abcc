package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.paper.MiniBatch;
import dev.grantfree.study.Runner;
import dev.grantfree.study.WorkUnit;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.figure.Series.DataPoint;
import dev.grantfree.view.figure.Series.Style;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;

/** The schedules that are compared in one system, and the data that they meet. */
record SystemPlan(PaperPlan study, SystemSize system) {
  Schedule exact() {
    return Schedule.exact(study.layers());
  }

  /** The paper's choice: the shortest period with the largest sketch. */
  Schedule proposed() {
    return byPeriod().get(0);
  }

  Schedule sketchedOnly() {
    return proposed().withPeriod(Schedule.NEVER_EXACT);
  }

  List<Schedule> byPeriod() {
    return study.periods().stream()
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
    if (!system.equals(study.systems().get(0)) || study.countSketchPeriods().isEmpty()) {
      return List.of();
    }
    return Stream.concat(study.countSketchPeriods().stream(), Stream.of(Schedule.NEVER_EXACT))
        .map(p -> schedule(p, SketchKind.COUNT, largestSketch()))
        .toList();
  }

  List<Schedule> trained() {
    return cohorts().stream().flatMap(List::stream).toList();
  }

  /**
   * Every schedule that is trained, once, in the groups that train together. Larger groups make
   * faster products; two of about equal cost keep two cores busy.
   */
  List<List<Schedule>> cohorts() {
    List<Schedule> first =
        Stream.concat(Stream.of(exact(), sketchedOnly()), byPeriod().stream()).toList();
    List<Schedule> second =
        Stream.concat(bySketchSize().stream().skip(1), withCountSketch().stream()).toList();
    return second.isEmpty() ? List.of(first) : List.of(first, second);
  }

  List<Replication> replications() {
    return IntStream.range(0, study.replications())
        .mapToObj(index -> new Replication(this, index))
        .toList();
  }

  /**
   * Has {@code runner} do {@code work} on each test matrix; {@code key} names what is stored.
   *
   * @return by replication, and then by matrix
   */
  <R> List<List<R>> onTestMatrices(
      Runner runner,
      String title,
      String key,
      Class<R> type,
      BiFunction<Replication, MiniBatch, R> work) {
    List<WorkUnit<R>> units = new ArrayList<>();
    for (Replication replication : replications()) {
      for (int matrix = 0; matrix < study.testMatrices(); matrix++) {
        int index = matrix;
        String name = replication.key(key + " " + system.label() + " matrix " + index);
        units.add(
            new WorkUnit<>(
                name, type, 1, false, () -> work.apply(replication, replication.testBatch(index))));
      }
    }
    return ListUtils.partition(
        runner.run(title + " " + system.label(), units), study.testMatrices());
  }

  int layers() {
    return study.layers();
  }

  /** A value against the iteration. {@code atLayer} counts from 0, and the axis from 1. */
  Series series(String name, Style style, IntFunction<Interval> atLayer) {
    List<DataPoint> points =
        IntStream.range(0, layers()).mapToObj(t -> DataPoint.of(t + 1, atLayer.apply(t))).toList();
    return new Series(name, style, points);
  }

  /** The operations that one signal takes through all of {@code schedules}. */
  double cost(List<Schedule> schedules) {
    return schedules.stream()
        .mapToDouble(s -> s.operationCount(system.devices(), system.pilotLength()))
        .sum();
  }

  private int largestSketch() {
    return system.sketchSizes().get(0);
  }

  private Schedule schedule(int period, SketchKind kind, int sketchSize) {
    return new Schedule(period, kind, sketchSize, study.layers());
  }
}
