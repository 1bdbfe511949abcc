package dev.grantfree.measure;

import dev.grantfree.measure.stats.Ratio;

/** Tells whether a receiver keeps to the false-alarm rate that it was calibrated for. */
public final class FalseAlarmCheck {
  /** Why a receiver fails, and what follows from it. */
  public static final String EXPLANATION =
      "the threshold was set on slots unlike these (in load, noise, gains or impairments), so misses are not those at the rate asked";

  /** Calibration is itself an estimate, so a smaller excess is no fault. */
  private static final int TOLERATED_FACTOR = 2;

  private FalseAlarmCheck() {}

  /** Whether the whole 95% interval of the false alarms lies above twice the rate asked. */
  public static boolean fails(Ratio falseAlarms, double asked) {
    return falseAlarms.rate().low() > TOLERATED_FACTOR * asked;
  }
}
