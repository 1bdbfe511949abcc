package dev.grantfree.view.figure;

import dev.grantfree.measure.stats.Interval;
import java.awt.Color;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.NumberTickUnitSource;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.Range;

/** Fits an axis to the values on it. */
final class Axes {
  private static final double MARGIN = 0.06;

  /** How far beyond the estimates, in their own span, a wide interval may stretch the axis. */
  private static final double INTERVAL_REACH = 0.3;

  private Axes() {}

  /** {@code values} are placed already, and {@code room} is the length that the label may take. */
  static ValueAxis fitted(Axis axis, List<Interval> values, int room) {
    Range range = range(axis, values);
    ValueAxis drawn = blank(axis, values, range);
    drawn.setRange(range);
    drawn.setLabelFont(FigureFont.fitting(List.of(axis.label()), Theme.LABEL_SIZE, room));
    double tickRoom = 0.8 * room / Math.max(1, axis.categories().size());
    drawn.setTickLabelFont(FigureFont.fitting(axis.categories(), Theme.TICK_SIZE, tickRoom));
    drawn.setLabelInsets(new RectangleInsets(3, 3, 3, 6));
    drawn.setTickMarkPaint(Color.BLACK);
    drawn.setAxisLineVisible(false);
    return drawn;
  }

  private static ValueAxis blank(Axis axis, List<Interval> values, Range range) {
    if (axis.logarithmic()) {
      return new DecadeAxis(axis.label(), axis.scale() == Axis.Scale.NEAR_ONE);
    }
    if (!axis.categories().isEmpty()) {
      SymbolAxis named = new SymbolAxis(axis.label(), axis.categories().toArray(String[]::new));
      named.setGridBandsVisible(false);
      return named;
    }
    NumberAxis linear = new NumberAxis(axis.label());
    boolean whole =
        values.stream().allMatch(v -> v.low() == v.high() && v.value() == Math.rint(v.value()));
    boolean longLabels = range.getUpperBound() >= 1e4 || range.getLength() < 0.02;
    double step = Math.max(whole ? 1 : 0, range.getLength() / (longLabels ? 5 : 8));
    linear.setTickUnit((NumberTickUnit) new NumberTickUnitSource(whole).getCeilingTickUnit(step));
    DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.ROOT);
    symbols.setMinusSign('−');
    linear.setNumberFormatOverride(new DecimalFormat("#,##0.##########", symbols));

    return linear;
  }

  private static Range range(Axis axis, List<Interval> values) {
    DoubleUnaryOperator scale = axis.logarithmic() ? Math::log10 : v -> v;
    DoubleUnaryOperator back = axis.logarithmic() ? v -> Math.pow(10, v) : v -> v;
    Range estimates =
        span(values.stream().mapToDouble(Interval::value).map(scale), new Range(0, 1));
    Range ends =
        span(
            values.stream().flatMapToDouble(v -> DoubleStream.of(v.low(), v.high())).map(scale),
            estimates);
    Range shown = Range.combine(estimates, ends);
    if (estimates.getLength() > 0) {
      Range reach = Range.expand(estimates, INTERVAL_REACH, INTERVAL_REACH);
      shown =
          new Range(reach.constrain(shown.getLowerBound()), reach.constrain(shown.getUpperBound()));
    }
    double margin = shown.getLength() > 0 ? MARGIN * shown.getLength() : 0.5;
    boolean turned = axis.scale() == Axis.Scale.NEAR_ONE;
    double from = scale.applyAsDouble(turned ? 1 - axis.to() : axis.from());
    double to = scale.applyAsDouble(turned ? 1 - axis.from() : axis.to());
    // An end that was set stays, even where all the values lie beyond it.
    if (!Double.isFinite(from)) {
      from = shown.getLowerBound() - margin;
      from = from >= to ? to - 1 : from;
    }
    if (!Double.isFinite(to)) {
      to = shown.getUpperBound() + margin;
      to = to <= from ? from + 1 : to;
    }
    // The slack keeps a tick that lies at the very end.
    double slack = 1e-9 * (to - from);
    return new Range(back.applyAsDouble(from - slack), back.applyAsDouble(to + slack));
  }

  private static Range span(DoubleStream values, Range ifNone) {
    DoubleSummaryStatistics seen = values.filter(Double::isFinite).summaryStatistics();
    return seen.getCount() == 0 ? ifNone : new Range(seen.getMin(), seen.getMax());
  }
}
