package dev.grantfree.study.sweep;

import dev.grantfree.measure.FalseAlarmCheck;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.WeightedMisses;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.measure.stats.WeightedRate;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.view.figure.Series;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;

/** A point with the results of its trials, and the estimates that follow from them. */
record MeasuredPoint(Point point, List<TrialResult> trials, Map<Measure, Interval> estimates) {
  /** Counting does as well as weighting for a higher rate. */
  static final double RARE = 0.05;

  static MeasuredPoint of(Point point, List<TrialResult> trials) {
    Map<Measure, Interval> estimates = new HashMap<>();
    for (Measure measure :
        ListUtils.union(
            Measures.ofCells(point.workload().classes()), Measures.ofIndependentSlots())) {
      List<Ratio> ratios = ratios(trials, measure);
      // Leaving out only the replications that could not tell would bias the rest.
      if (!ratios.contains(Ratio.EMPTY)) {
        estimates.put(
            measure, orWeighted(measure.estimate(ratios), trials, misses -> misses.of(measure)));
      }
    }
    if (pooled(trials, Measures.UNKNOWN_WORK).sumA() > 0) {
      estimates.remove(Measures.MULTIPLY_ADDS);
    }
    return new MeasuredPoint(point, trials, estimates);
  }

  /** The weighted estimate, if misses are rare and it can be trusted. */
  private static Interval orWeighted(
      Interval counted,
      List<TrialResult> trials,
      Function<WeightedMisses.Result, WeightedRate> rate) {
    return counted.value() < RARE
        ? WeightedRate.estimate(weighted(trials).map(rate).toList()).orElse(counted)
        : counted;
  }

  /** The first of those with the same {@link Point#identity}. */
  static List<MeasuredPoint> distinct(List<MeasuredPoint> points, String kept) {
    return Labels.group(points, measured -> measured.point.identity(kept)).values().stream()
        .map(same -> same.get(0))
        .toList();
  }

  Interval get(Measure measure) {
    return estimates.getOrDefault(measure, Interval.UNKNOWN);
  }

  /** False if its detector stated no work, as no script did in the trials of earlier releases. */
  boolean workIsKnown() {
    boolean script = point.workload().inputFiles().containsKey("receiver.algorithm");
    return trials.stream()
        .noneMatch(
            trial ->
                trial
                    .ratio(Measures.UNKNOWN_WORK)
                    .map(unknown -> unknown.sumA() > 0)
                    .orElse(script && trial.ratio(Measures.FALSE_ALARM).isPresent()));
  }

  /** Whether its latency follows from a made-up cost, which the virtual clock charged. */
  boolean latencyIsMadeUp() {
    return !workIsKnown()
        && get(Measures.ON_TIME).known()
        && point.workload().settings().getString("clock").equals("virtual");
  }

  /** Whether it has this cost, and may be compared with others by it. */
  boolean competesBy(Measure cost) {
    return get(cost).known()
        && (cost.equals(Measures.MULTIPLY_ADDS) ? workIsKnown() : !latencyIsMadeUp());
  }

  /**
   * What {@code auto} stood for in the replications where validation overruled the most thorough.
   */
  List<String> otherChoices() {
    List<String> assumed = point.workload().assumed();
    return trials.stream()
        .map(TrialResult::choice)
        .filter(choice -> !choice.isEmpty() && !assumed.isEmpty() && !assumed.contains(choice))
        .distinct()
        .toList();
  }

  /** Whether rare misses were weighted, but the result could not be trusted. */
  boolean hasUnevenWeights() {
    return weighted(trials).findAny().isPresent()
        && rareMisses().anyMatch(rate -> !rate.weighted());
  }

  /** Those of its two rates of misses that are low enough to be weighted. */
  Stream<Interval> rareMisses() {
    return Stream.of(Measures.MISSED_AT_FALSE_ALARM, Measures.MISSED_DETECTION)
        .map(this::get)
        .filter(rate -> rate.weighted() || rate.value() < RARE);
  }

  boolean hasTooManyFalseAlarms() {
    return FalseAlarmCheck.fails(
        pooled(trials, Measures.FALSE_ALARM),
        point.workload().settings().getDouble("receiver.false-alarm"));
  }

  /** Missed detection against false alarm, at the rates that every replication could tell. */
  List<Series.DataPoint> roc() {
    List<Map<Double, Ratio>> curves =
        trials.stream()
            .filter(trial -> trial.ratio(Measures.MISSED_AT_FALSE_ALARM).isPresent())
            .map(TrialResult::roc)
            .toList();
    return curves.stream()
        .limit(1)
        .flatMap(curve -> curve.keySet().stream())
        .sorted()
        .filter(rate -> curves.stream().allMatch(curve -> curve.containsKey(rate)))
        .map(
            rate ->
                Series.DataPoint.of(
                    rate,
                    orWeighted(
                        Measures.MISSED_AT_FALSE_ALARM.estimate(
                            curves.stream()
                                .map(curve -> curve.getOrDefault(rate, Ratio.EMPTY))
                                .toList()),
                        trials,
                        misses -> misses.roc().getOrDefault(rate, WeightedRate.EMPTY))))
        .toList();
  }

  /** Whether a trial tried to read the measure from its scores, and could not. */
  boolean unreadable(Measure measure) {
    return !estimates.containsKey(measure) && !measure.isOfClass();
  }

  /** A line of results.csv, whose first columns are {@code keys}. */
  ResultRow row(List<String> keys, Measure measure) {
    return new ResultRow(point.columns(keys), measure.name(), get(measure), slots(measure));
  }

  /** The slots that the estimate rests on. A weighted one has a tilted slot for each plain one. */
  private long slots(Measure measure) {
    return (get(measure).weighted() ? 2 : 1)
        * trials.stream()
            .filter(trial -> !unreadable(measure) && trial.ratio(measure).isPresent())
            .mapToLong(TrialResult::slots)
            .sum();
  }

  private static Ratio pooled(List<TrialResult> trials, Measure measure) {
    return Ratio.pooled(ratios(trials, measure));
  }

  private static List<Ratio> ratios(List<TrialResult> trials, Measure measure) {
    return trials.stream().flatMap(trial -> trial.ratio(measure).stream()).toList();
  }

  private static Stream<WeightedMisses.Result> weighted(List<TrialResult> trials) {
    return trials.stream().flatMap(trial -> Stream.ofNullable(trial.weighted()));
  }
}
