package dev.grantfree.view.html;

import dev.grantfree.core.Text;
import dev.grantfree.measure.Measure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Figures as people read them. NaN, a figure with no samples, is a dash. */
public final class Units {
  public static final String NONE = "–";

  private Units() {}

  public static String of(Measure measure, double value) {
    if (value == Double.POSITIVE_INFINITY) {
      return "unbounded";
    }
    return switch (measure.unit()) {
      case SHARE -> percent(value);
      case DECIBELS -> decibels(value);
      case MILLISECONDS -> duration(value / 1e3);
      case PER_SLOT, COUNT -> Double.isNaN(value) ? NONE : number(value);
    };
  }

  /** For a terminal, as not every one has more. */
  public static String inAscii(String figure) {
    return figure.equals(NONE) ? "n/a" : figure.replace('−', '-').replace(" µs", " us");
  }

  public static String count(long value) {
    return Text.format("%,d", value);
  }

  /** Three significant digits. */
  public static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  /** A share just below 1 is never rounded up to 100%. */
  public static String percent(double share) {
    if (Double.isNaN(share)) {
      return NONE;
    }
    if (share < 0.99) {
      return number(100 * share) + "%";
    }
    BigDecimal percent = BigDecimal.valueOf(share).movePointRight(2).setScale(2, RoundingMode.DOWN);
    return percent.stripTrailingZeros().toPlainString() + "%";
  }

  public static String decibels(double value) {
    return Double.isFinite(value) ? Text.format("%.1f dB", value).replace('-', '−') : NONE;
  }

  public static String duration(double seconds) {
    if (Double.isNaN(seconds)) {
      return NONE;
    }
    if (seconds < 0.9995e-3) {
      return number(seconds * 1e6) + " µs";
    }
    return seconds < 0.9995 ? number(seconds * 1e3) + " ms" : number(seconds) + " s";
  }
}
