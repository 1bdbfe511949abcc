package dev.grantfree.io.log;

import java.util.Locale;

/** Lengths of time as people say them. */
public final class TimeSpans {
  private TimeSpans() {}

  public static String describe(double seconds) {
    if (seconds < 120) {
      return String.format(Locale.ROOT, "%.3g s", seconds);
    }
    if (seconds < 7200) {
      return String.format(Locale.ROOT, "%.1f min", seconds / 60);
    }
    return seconds < 172_800
        ? String.format(Locale.ROOT, "%.1f h", seconds / 3600)
        : String.format(Locale.ROOT, "%.1f days", seconds / 86_400);
  }
}
