package dev.grantfree.study.sweep;

import dev.grantfree.measure.stats.Ratio;
import java.util.Map;

/** The sums that a trial gathered: a few kilobytes at most, which Jackson can write and read. */
public record TrialResult(long slots, Map<Measure, Ratio> sums) {}
