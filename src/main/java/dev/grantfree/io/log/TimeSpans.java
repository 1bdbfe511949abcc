package dev.grantfree.io.log;

import dev.grantfree.core.Text;

/** Lengths of time as people say them. */
public final class TimeSpans {
  private TimeSpans() {}

  public static String describe(double seconds) {
    if (seconds < 120) {
      return Text.format("%.3g s", seconds);
    }
    if (seconds < 7200) {
      return Text.format("%.1f min", seconds / 60);
    }
    return seconds < 172_800
        ? Text.format("%.1f h", seconds / 3600)
        : Text.format("%.1f days", seconds / 86_400);
  }
}
