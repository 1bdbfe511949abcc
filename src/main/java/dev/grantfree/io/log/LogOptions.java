package dev.grantfree.io.log;

import java.util.Optional;

/**
 * What the user says about a log. Whatever is empty is worked out from the log itself.
 *
 * @param keepDuplicates whether each row is a packet, even if it repeats another's time or frame
 */
public record LogOptions(
    Optional<String> time,
    Optional<String> device,
    Optional<DateOrder> dateOrder,
    Optional<NumberUnit> timeUnit,
    Optional<String> timePattern,
    boolean keepDuplicates) {
  /** How to read 01/02/2024. */
  public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST
  }

  /** What a time that is a plain number counts. */
  public enum NumberUnit {
    DAYS(86_400_000_000_000L),
    S(1_000_000_000),
    MS(1_000_000),
    US(1000),
    NS(1);

    final long nanos;

    NumberUnit(long nanos) {
      this.nanos = nanos;
    }
  }
}
