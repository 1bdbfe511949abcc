package dev.grantfree.view.figure;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.NumberTickUnitSource;
import org.jfree.chart.axis.TickType;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** A logarithmic axis with ticks at round numbers; the library's own fall on powers like 10^0.3. */
final class DecadeAxis extends LogAxis {
  private static final long serialVersionUID = 1L;
  private static final String SUPERSCRIPTS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹";
  private static final int MOST_LABELS = 9;
  private static final double NARROW_DECADES = 0.8;

  private static final double WIDE_DECADES = 2.4;

  private final boolean nearOne;

  /**
   * With {@code nearOne}, the values are what shares lack to one, and the ticks name the shares.
   */
  DecadeAxis(String label, boolean nearOne) {
    super(label);
    this.nearOne = nearOne;
    setInverted(nearOne);
    setMinorTickMarksVisible(true);
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
    TextAnchor anchor =
        RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
    double from = Math.log10(getLowerBound());
    double to = Math.log10(getUpperBound());
    // Long labels side by side need more room than labels above each other.
    boolean crowded = RectangleEdge.isTopOrBottom(edge) && (nearOne || from < -2 || to > 4);
    List<NumberTick> ticks =
        to - from < NARROW_DECADES
            ? evenTicks(crowded ? 4 : 7, anchor)
            : digitTicks(from, to, crowded ? 1.8 : WIDE_DECADES, anchor);
    ticks.removeIf(tick -> nearOne && tick.getValue() > 1);
    return ticks;
  }

  /** A narrow range may hold no whole digit, so it is divided evenly. */
  private List<NumberTick> evenTicks(int most, TextAnchor anchor) {
    double step =
        new NumberTickUnitSource().getCeilingTickUnit(getRange().getLength() / most).getSize();
    List<NumberTick> ticks = new ArrayList<>();
    for (long i = (long) Math.ceil(getLowerBound() / step); i * step <= getUpperBound(); i++) {
      String text = text(new BigDecimal(i * step, MathContext.DECIMAL32));
      ticks.add(new NumberTick(i * step, text, anchor, TextAnchor.CENTER, 0));
    }
    return ticks;
  }

  private List<NumberTick> digitTicks(double from, double to, double wide, TextAnchor anchor) {
    List<NumberTick> ticks = new ArrayList<>();
    for (int exponent = (int) Math.floor(from); exponent <= to; exponent++) {
      for (int digit = 1; digit <= (to - from > MOST_LABELS ? 1 : 9); digit++) {
        double value = digit * Math.pow(10, exponent);
        if (getRange().contains(value)) {
          boolean labelled = labelled(digit, exponent, to - from, wide);
          TickType type = labelled ? TickType.MAJOR : TickType.MINOR;
          String text = labelled ? text(BigDecimal.valueOf(digit, -exponent)) : "";
          ticks.add(new NumberTick(type, value, text, anchor, TextAnchor.CENTER, 0));
        }
      }
    }
    return ticks;
  }

  private static boolean labelled(int digit, int exponent, double decades, double wide) {
    if (decades < wide) {
      return digit == 1 || digit == 2 || digit == 5;
    }
    return digit == 1 && exponent % (int) Math.ceil(decades / MOST_LABELS) == 0;
  }

  private String text(BigDecimal value) {
    if (nearOne) {
      return BigDecimal.ONE.subtract(value).movePointRight(2).stripTrailingZeros().toPlainString()
          + "%";
    }
    boolean wide = Math.log10(getUpperBound() / getLowerBound()) >= WIDE_DECADES;
    if (getLowerBound() > (wide ? 1e-2 : 1e-4) && getUpperBound() < 1e5) {
      return value.stripTrailingZeros().toPlainString();
    }
    int exponent = value.precision() - value.scale() - 1;
    String factor = value.scaleByPowerOfTen(-exponent).stripTrailingZeros().toPlainString();
    String power =
        StringUtils.replaceChars(Integer.toString(exponent), "-0123456789", SUPERSCRIPTS);
    return (factor.equals("1") ? "10" : factor + "×10") + power;
  }
}
