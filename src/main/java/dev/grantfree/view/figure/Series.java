package dev.grantfree.view.figure;

import dev.grantfree.measure.stats.Interval;
import java.util.List;

/** One entry of a figure's legend, and its points in the order in which they are joined. */
public record Series(String name, Style style, List<DataPoint> points) {
  /** How a series is drawn. */
  public enum Style {
    /** Joined markers with error bars. */
    LINE,
    /** Markers with error bars, not joined. */
    POINTS,
    /** For many points: a line without markers, with its interval shaded. */
    CURVE,
    /** For theory and limits: a dashed black line. */
    GUIDE,
    /** A broad, pale line, to lie under other series. */
    OUTLINE,
    /** A grey area between each point's low and high. */
    BAND;

    boolean coloured() {
      return this == LINE || this == POINTS || this == CURVE;
    }
  }

  /** One with no errors is drawn at its bound, as an arrow that no line joins. */
  public record DataPoint(Interval x, Interval y) {
    public static DataPoint of(double x, Interval y) {
      return new DataPoint(Interval.exact(x), y);
    }

    public static DataPoint of(double x, double y) {
      return of(x, Interval.exact(y));
    }

    boolean weighted() {
      return x.weighted() || y.weighted();
    }
  }
}
