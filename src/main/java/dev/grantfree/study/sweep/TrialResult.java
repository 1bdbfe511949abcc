package dev.grantfree.study.sweep;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.MissedAtFalseAlarm;
import dev.grantfree.measure.ScoreHistogram;
import dev.grantfree.measure.WeightedMisses;
import dev.grantfree.measure.stats.Ratio;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The sums that a trial gathered: a few kilobytes at most, which Jackson can write and read.
 *
 * @param sums by the measure's name as stored trials spell it, such as "NMSE_DB"
 * @param roc misses by false-alarm rate
 * @param unmet the keys of {@code expect} that a cell missed
 * @param choice the configuration that recovered independent slots; empty for any other trial
 * @param weighted the misses by importance sampling; null unless the trial had that task
 */
public record TrialResult(
    long slots,
    Map<String, Ratio> sums,
    Map<Double, Ratio> roc,
    List<String> unmet,
    String choice,
    @JsonInclude(JsonInclude.Include.NON_NULL) WeightedMisses.@Nullable Result weighted) {
  // Written out, as NullAway does not see an annotation through a compact constructor.
  public TrialResult(
      long slots,
      Map<String, Ratio> sums,
      Map<Double, Ratio> roc,
      List<String> unmet,
      String choice,
      WeightedMisses.@Nullable Result weighted) {
    this.slots = slots;
    this.sums = sums;
    // A stored trial lacks the fields that were added after it.
    this.roc = Objects.requireNonNullElse(roc, Map.of());
    this.unmet = Objects.requireNonNullElse(unmet, List.of());
    this.choice = Objects.requireNonNullElse(choice, "");
    this.weighted = weighted;
  }

  TrialResult withUnmet(List<String> keys) {
    return new TrialResult(slots, sums, roc, keys, choice, weighted);
  }

  TrialResult withChoice(String configuration) {
    return new TrialResult(slots, sums, roc, unmet, configuration, weighted);
  }

  static TrialResult of(long slots, Map<Measure, Ratio> ratios) {
    Map<String, Ratio> sums = new TreeMap<>();
    ratios.forEach((measure, ratio) -> sums.put(key(measure), ratio));
    return new TrialResult(slots, sums, Map.of(), List.of(), "", null);
  }

  TrialResult withRocOf(List<ScoreHistogram> batches) {
    return new TrialResult(slots, sums, MissedAtFalseAlarm.curve(batches), unmet, choice, weighted);
  }

  TrialResult withWeighted(WeightedMisses.@Nullable Result misses) {
    return new TrialResult(slots, sums, roc, unmet, choice, misses);
  }

  /** Empty if the trial had no samples of it, or is older than the measure. */
  Optional<Ratio> ratio(Measure measure) {
    return Optional.ofNullable(sums.get(key(measure)));
  }

  private static String key(Measure measure) {
    return (measure.isOfClass() ? measure.trafficClass() + "/" : "")
        + measure.ownName().toUpperCase(Locale.ROOT).replace('-', '_');
  }
}
