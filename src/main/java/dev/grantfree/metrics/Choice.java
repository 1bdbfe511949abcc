package dev.grantfree.metrics;

import dev.grantfree.recovery.Schedule;

/**
 * The configuration that served a slot.
 *
 * @param period P
 * @param sketch the sketch's kind, as users spell it
 * @param sketchSize l
 * @param layers T
 */
public record Choice(int period, String sketch, int sketchSize, int layers) {
  /** Whether any layer uses the sketch; with period 0, all do. */
  public boolean sketched() {
    return period != 1;
  }

  /** Such as "P=2 l=256 gaussian T=40", in ASCII; without P if no layer is exact. */
  public String label() {
    String exact = period == Schedule.NEVER_EXACT ? "" : "P=" + period + " ";
    return exact + (sketched() ? "l=" + sketchSize + " " + sketch + " " : "") + "T=" + layers;
  }
}
