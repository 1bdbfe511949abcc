package dev.grantfree.study.sweep;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.view.figure.Axis;
import java.util.List;

/** What a sweep measures. Each is a ratio of two sums. */
public enum Measure {
  ON_TIME("Slots on time"),
  DELIVERED("Packets delivered"),
  OFFERED_PER_SLOT("New packets per slot"),
  DELIVERED_PER_SLOT("Delivered packets per slot"),
  NMSE_DB("NMSE (dB)"),
  MISSED_DETECTION("Missed detection"),
  FALSE_ALARM("False alarm"),
  BLOWN_UP("Slots redone or failed"),
  MULTIPLY_ADDS("Multiply-adds per slot"),
  TIME_MS("Time per slot (ms)"),
  LATENCY_MS("Mean latency (ms)"),
  LATENCY_P99_MS("Latency, p99 (ms)");

  private final String label;

  Measure(String label) {
    this.label = label;
  }

  /** All that a mode measures, in the order of the tables. */
  static List<Measure> of(Mode mode) {
    return mode == Mode.RECOVERY
        ? List.of(NMSE_DB, MISSED_DETECTION, FALSE_ALARM, MULTIPLY_ADDS, TIME_MS, BLOWN_UP)
        : List.of(
            ON_TIME,
            DELIVERED,
            NMSE_DB,
            LATENCY_P99_MS,
            LATENCY_MS,
            MISSED_DETECTION,
            FALSE_ALARM,
            OFFERED_PER_SLOT,
            DELIVERED_PER_SLOT);
  }

  String label() {
    return label;
  }

  /** Whether it belongs in a short table. */
  boolean leading() {
    return switch (this) {
      case OFFERED_PER_SLOT, DELIVERED_PER_SLOT, FALSE_ALARM, BLOWN_UP, LATENCY_MS -> false;
      default -> true;
    };
  }

  Axis axis() {
    return switch (this) {
      case ON_TIME, DELIVERED, OFFERED_PER_SLOT, DELIVERED_PER_SLOT, NMSE_DB -> Axis.linear(label);
      default -> Axis.log(label);
    };
  }

  Interval estimate(List<Ratio> replications) {
    return switch (this) {
      case ON_TIME, DELIVERED, MISSED_DETECTION, FALSE_ALARM, BLOWN_UP ->
          Ratio.across(replications, Ratio::rate);
      case NMSE_DB -> Ratio.across(replications, Ratio::positive).decibels();
      default -> Ratio.across(replications, Ratio::positive);
    };
  }
}
