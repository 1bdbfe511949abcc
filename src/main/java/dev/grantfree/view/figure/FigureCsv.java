package dev.grantfree.view.figure;

import dev.grantfree.io.Csv;
import dev.grantfree.measure.stats.Interval;
import java.math.BigDecimal;
import java.math.MathContext;

/** A figure's data in its axes' units, for drawing it with another tool. */
public final class FigureCsv {
  private static final String HEADER = "series,x,x_low,x_high,y,y_low,y_high,bound";
  private static final MathContext DIGITS = new MathContext(7);

  private FigureCsv() {}

  /** With seven digits, unless it is whole; empty if it is unknown. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    return value == (long) value
        ? Long.toString((long) value)
        : new BigDecimal(value, DIGITS).stripTrailingZeros().toString();
  }

  static String of(Figure figure) {
    boolean weighted = figure.hasWeightedPoints();
    StringBuilder text = new StringBuilder(HEADER).append(weighted ? ",weighted\n" : "\n");
    for (Series series : figure.series()) {
      for (Series.DataPoint point : series.points()) {
        if (point.x().known() && point.y().known()) {
          String x = cells(figure.x(), point.x());
          String y = cells(figure.y(), point.y());
          text.append(
              String.join(
                  ",", Csv.text(series.name()), x, y, Boolean.toString(figure.isBound(point))));
          text.append(weighted ? "," + point.weighted() + "\n" : "\n");
        }
      }
    }
    return text.toString();
  }

  private static String cells(Axis axis, Interval given) {
    if (!axis.categories().isEmpty()) {
      return Csv.text(axis.categories().get((int) given.value())) + ",,";
    }
    Interval value = axis.inUnit(given);
    return String.join(",", number(value.value()), number(value.low()), number(value.high()));
  }
}
