package dev.grantfree.view.report;

import dev.grantfree.measure.Accuracy;
import dev.grantfree.measure.Totals;

/** The figures by which a stretch of a run is judged; NaN where there are no samples. */
record Rates(double onTime, double missed, double falseAlarm, long falseAlarms, double nmseDb) {
  static Rates of(Totals totals) {
    Accuracy accuracy = totals.accuracy();
    return new Rates(
        totals.slots().onTimeShare().orElse(Double.NaN),
        accuracy.missedDetection().orElse(Double.NaN),
        accuracy.falseAlarm().orElse(Double.NaN),
        accuracy.falseAlarms(),
        accuracy.nmseDb().orElse(Double.NaN));
  }
}
