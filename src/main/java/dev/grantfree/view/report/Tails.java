package dev.grantfree.view.report;

import dev.grantfree.measure.Distribution;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Reads distributions of nanoseconds for charts and tables. */
final class Tails {
  // Points nearer to each other than this would share a pixel.
  private static final double LEAST_STEP = 1.01;

  /** The share of the samples that took {@code seconds} or longer. */
  record TailPoint(double seconds, double share) {}

  private Tails() {}

  /** The quantile at {@code share}; NaN without samples. */
  static double seconds(Distribution nanos, double share) {
    OptionalLong quantile = nanos.quantile(share);
    return quantile.isPresent() ? Math.max(1, quantile.getAsLong()) / 1e9 : Double.NaN;
  }

  static List<TailPoint> curve(Distribution nanos) {
    List<TailPoint> points = new ArrayList<>();
    long all = nanos.samples();
    long left = all;
    double next = 0;
    for (int i = 0; i < nanos.values().length; i++) {
      double seconds = Math.max(1, nanos.values()[i]) / 1e9;
      if (seconds >= next || i == nanos.values().length - 1) {
        points.add(new TailPoint(seconds, (double) left / all));
        next = seconds * LEAST_STEP;
      }
      left -= nanos.counts()[i];
    }
    return points;
  }
}
