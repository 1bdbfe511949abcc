package dev.grantfree.io.log.time;

import dev.grantfree.io.table.TextNumber;

/** What a field's text could be as a time. */
public enum TimeShape {
  DATE_AND_CLOCK,
  DATE,
  CLOCK,
  NUMBER,
  TEXT;

  public static TimeShape of(String text) {
    return WrittenTime.parse(text)
        .map(WrittenTime::shape)
        .orElseGet(() -> isNumber(text) ? NUMBER : TEXT);
  }

  public static boolean isNumber(String text) {
    return TextNumber.exact(text, true).isPresent();
  }
}
