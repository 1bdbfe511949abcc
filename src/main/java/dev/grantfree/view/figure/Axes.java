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
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.Range;

/** Fits an axis to the values on it. */
final class Axes {
  private static final double MARGIN = 0.05;

  /** How far beyond the estimates, in their own span, a wide interval may stretch the axis. */
  private static final double INTERVAL_REACH = 0.3;

  private Axes() {}

  static ValueAxis fitted(Axis axis, List<Interval> values) {
    ValueAxis drawn = blank(axis, values);
    drawn.setRange(range(axis, values));
    drawn.setLabelFont(Look.LABEL);
    drawn.setTickLabelFont(Look.small(axis.categories()));
    drawn.setTickMarkPaint(Color.BLACK);
    drawn.setAxisLineVisible(false);
    return drawn;
  }

  /** Where a point is drawn. */
  static double position(Interval interval) {
    return interval.upperBound() ? interval.high() : interval.value();
  }

  private static ValueAxis blank(Axis axis, List<Interval> values) {
    if (axis.logarithmic()) {
      return new DecadeAxis(axis.label());
    }
    if (!axis.categories().isEmpty()) {
      SymbolAxis named = new SymbolAxis(axis.label(), axis.categories().toArray(String[]::new));
      named.setGridBandsVisible(false);
      return named;
    }
    NumberAxis linear = new NumberAxis(axis.label());
    if (values.stream().allMatch(v -> v.low() == v.high() && v.value() == Math.rint(v.value()))) {
      linear.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    }
    DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.ROOT);
    symbols.setMinusSign('−');
    linear.setNumberFormatOverride(new DecimalFormat("#,##0.##########", symbols));
    // The space between tick labels is what keeps their number down.
    linear.setTickLabelInsets(new RectangleInsets(6, 8, 6, 6));
    return linear;
  }

  private static Range range(Axis axis, List<Interval> values) {
    DoubleUnaryOperator scale = axis.logarithmic() ? Math::log10 : v -> v;
    DoubleUnaryOperator back = axis.logarithmic() ? v -> Math.pow(10, v) : v -> v;
    Range estimates = span(values.stream().mapToDouble(Axes::position).map(scale), new Range(0, 1));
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
    double from =
        Double.isNaN(axis.from())
            ? back.applyAsDouble(shown.getLowerBound() - margin)
            : axis.from();
    double to =
        Double.isNaN(axis.to()) ? back.applyAsDouble(shown.getUpperBound() + margin) : axis.to();
    return new Range(Math.min(from, to), Math.max(from, to));
  }

  private static Range span(DoubleStream values, Range ifNone) {
    DoubleSummaryStatistics seen = values.filter(Double::isFinite).summaryStatistics();
    return seen.getCount() == 0 ? ifNone : new Range(seen.getMin(), seen.getMax());
  }
}
