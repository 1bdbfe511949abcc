package dev.grantfree.study.sweep;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.stats.Ratio;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The sums that a trial gathered: a few kilobytes at most, which Jackson can write and read.
 *
 * @param sums by the measure's name as stored trials spell it, such as "NMSE_DB"
 */
public record TrialResult(long slots, Map<String, Ratio> sums) {
  static TrialResult of(long slots, Map<Measure, Ratio> ratios) {
    Map<String, Ratio> sums = new TreeMap<>();
    ratios.forEach((measure, ratio) -> sums.put(key(measure), ratio));
    return new TrialResult(slots, sums);
  }

  /** Empty if the trial had no samples of it, or is older than the measure. */
  Optional<Ratio> ratio(Measure measure) {
    return Optional.ofNullable(sums.get(key(measure)));
  }

  private static String key(Measure measure) {
    return measure.name().toUpperCase(Locale.ROOT).replace('-', '_');
  }
}
