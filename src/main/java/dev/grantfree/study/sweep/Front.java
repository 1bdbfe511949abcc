package dev.grantfree.study.sweep;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Series;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Among receivers for one cell and traffic, those that no cheaper one matches.
 *
 * @param accuracy the first of {@link #ACCURACIES} that all rivals have
 * @param best from cheap to costly; neither the oracle nor a made-up cost is among them
 */
record Front(Measure cost, Measure accuracy, List<MeasuredPoint> best) {
  /** A costlier receiver has to gain this many dB, or the front would fill up with chance. */
  private static final double LEAST_GAIN = 0.1;

  /** A cell that sheds its slots could otherwise look quick and accurate on the rest. */
  private static final double LEAST_ON_TIME = 0.9;

  private static final List<Measure> ACCURACIES =
      List.of(Measures.NMSE_DB, Measures.MISSED_AT_FALSE_ALARM, Measures.MISSED_DETECTION);

  static Front of(List<MeasuredPoint> rivals, Measure cost) {
    List<MeasuredPoint> real =
        rivals.stream()
            .filter(m -> !m.point().workload().oracle() && m.competesBy(cost))
            .filter(m -> !(m.get(Measures.ON_TIME).value() < LEAST_ON_TIME))
            .sorted(Comparator.comparingDouble(m -> m.get(cost).value()))
            .toList();
    Measure accuracy =
        ACCURACIES.stream()
            .filter(measure -> real.stream().allMatch(m -> m.get(measure).known()))
            .findFirst()
            .orElse(Measures.MISSED_DETECTION);
    List<MeasuredPoint> best = new ArrayList<>();
    double toBeat = Double.POSITIVE_INFINITY;
    for (MeasuredPoint rival : real) {
      Interval error = rival.get(accuracy);
      double decibels = (accuracy.equals(Measures.NMSE_DB) ? error : error.decibels()).value();
      if (decibels < toBeat) {
        best.add(rival);
        toBeat = decibels - LEAST_GAIN;
      }
    }
    return new Front(cost, accuracy, best);
  }

  /** The points that differ only in their receiver, by what else the study sets. */
  static Map<String, List<MeasuredPoint>> rivals(List<MeasuredPoint> all) {
    return Labels.group(
        all,
        measured -> {
          Map<String, String> situation = new LinkedHashMap<>(measured.point().labels());
          situation.keySet().removeIf(key -> key.matches("(receiver|trainer)\\..*|slots|threads"));
          return Labels.of(situation);
        });
  }

  /** The best accuracy to be had at each cost, up to that of the costliest rival. */
  Series staircase(List<MeasuredPoint> rivals) {
    List<Series.DataPoint> corners = new ArrayList<>();
    for (MeasuredPoint measured : best) {
      double x = measured.get(cost).value();
      if (!corners.isEmpty()) {
        corners.add(Series.DataPoint.of(x, corners.get(corners.size() - 1).y()));
      }
      corners.add(Series.DataPoint.of(x, measured.get(accuracy)));
    }
    if (!corners.isEmpty()) {
      Stream<Interval> costs = rivals.stream().map(m -> m.get(cost)).filter(Interval::known);
      double end = costs.mapToDouble(Interval::value).max().orElseThrow();
      corners.add(Series.DataPoint.of(end, corners.get(corners.size() - 1).y()));
    }
    return new Series("Front", Series.Style.OUTLINE, corners);
  }
}
