package dev.grantfree.io.log;

import java.util.regex.Pattern;

/** What a field's text could be as a time. */
enum TimeShape {
  DATE_AND_CLOCK,
  DATE,
  CLOCK,
  NUMBER,
  TEXT;

  private static final Pattern DIGITS =
      Pattern.compile("[+-]?(\\d[\\d.,' ]{0,40}|[.,]\\d{1,30})([eE][+-]?\\d{1,2})?");

  static TimeShape of(String text) {
    return WrittenTime.parse(text)
        .map(WrittenTime::shape)
        .orElseGet(() -> isNumber(text) ? NUMBER : TEXT);
  }

  static boolean isNumber(String text) {
    return DIGITS.matcher(text).matches();
  }
}
