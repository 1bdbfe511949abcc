package dev.grantfree.study.sweep;

import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import dev.grantfree.view.html.Units;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Draws a sweep's figures, and gives each a file name of its own. */
final class SweepFigures {
  private static final int LONGEST_NAME = 100;

  /** As in "SNR=-5", but not in "fig-3" or "1e-3". */
  private static final Pattern MINUS_SIGN = Pattern.compile("(?<=[=\\[, ])-(?=\\d)");

  private final Set<String> names = new HashSet<>();
  private final List<String> withoutLines = new ArrayList<>();

  /** One figure, or one for each panel; none where nothing was measured. */
  List<Figure> draw(Plot plot, List<MeasuredPoint> all) {
    if (plot.y().equals(Measures.MISSED_AT_FALSE_ALARM)
        && all.stream().noneMatch(m -> m.get(plot.y()).known())) {
      return draw(plot.showing(Measures.MISSED_DETECTION), all);
    }
    List<MeasuredPoint> known =
        all.stream()
            .filter(
                m -> plot.kind() == Plot.Content.ROC ? !m.roc().isEmpty() : m.get(plot.y()).known())
            .filter(m -> plot.measuredX().map(x -> m.get(x).known()).orElse(true))
            .toList();
    List<Figure> figures = new ArrayList<>();
    Labels.group(known, m -> plot.panels().map(key -> stepWith(m.point(), key)).orElse(""))
        .forEach(
            (panel, points) -> {
              Figure figure = figure(plot, panel, points, List.of());
              figures.add(figure);
              if (lacksLines(plot, figure, points)) {
                withoutLines.add(figure.name());
              }
            });
    return figures;
  }

  /** Of the figures that {@link #draw} has given. */
  Optional<String> warning() {
    return withoutLines.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Warning: each series has only one point in figures/"
                + String.join(", ", withoutLines)
                + ". A line joins the points that differ only in x or, if x is a measure, in the key that along names."
                + " Keys that grid.cases changes together with x cannot give panels with lines.");
  }

  /** Named values side by side need no line, and nor do variants by two of their measures. */
  private static boolean lacksLines(Plot plot, Figure figure, List<MeasuredPoint> points) {
    boolean scatter =
        plot.measuredX().isPresent()
            && Labels.group(points, m -> m.point().variant()).size() == points.size();
    return plot.kind() == Plot.Content.POINTS
        && !scatter
        && figure.x().categories().isEmpty()
        && figure.series().stream()
            .allMatch(
                series -> series.points().size() == 1 || series.style() == Series.Style.GUIDE);
  }

  /** {@code below} is drawn first, under the points. */
  Figure figure(Plot plot, String where, List<MeasuredPoint> points, List<Series> below) {
    Panel panel = new Panel(plot, points);
    Appearance appearance = plot.appearance();
    boolean roc = plot.kind() == Plot.Content.ROC;
    String subject =
        roc
            ? "Missed against false alarms, over all thresholds"
            : plot.y().heading() + " against " + Measure.inSentence(panel.xAxis().label());
    String name = appearance.name().orElse(roc ? "roc" : plot.y().name() + " by " + plot.x());
    return new Figure(
        fileName(name + " " + where),
        subject
            + (where.isEmpty() ? "" : ", at " + where)
            + (roc ? "" : ratesReached(plot, points)),
        appearance.x().applyTo(panel.xAxis()),
        appearance.y().applyTo(panel.yAxis()),
        Stream.concat(below.stream(), panel.series().stream()).toList(),
        appearance.title().isEmpty() || where.isEmpty()
            ? appearance.title()
            : appearance.title() + ", " + where,
        appearance.errorBars());
  }

  /** Plain missed detection compares receivers only as far as their false alarms agree. */
  private static String ratesReached(Plot plot, List<MeasuredPoint> points) {
    DoubleSummaryStatistics rates =
        points.stream()
            .map(m -> m.get(Measures.FALSE_ALARM))
            .filter(Interval::known)
            .mapToDouble(Interval::value)
            .summaryStatistics();
    return plot.y().equals(Measures.MISSED_DETECTION) && rates.getCount() > 0
        ? "; false alarms from "
            + Units.percent(rates.getMin())
            + " to "
            + Units.percent(rates.getMax())
        : "";
  }

  private static String stepWith(Point point, String key) {
    Map<String, String> step =
        point.steps().stream()
            .filter(candidate -> candidate.containsKey(key))
            .findFirst()
            .orElse(point.label(key).isEmpty() ? Map.of() : Map.of(key, point.label(key)));
    return Labels.of(step);
  }

  private String fileName(String words) {
    String signed = MINUS_SIGN.matcher(words).replaceAll("minus ");
    String plain = signed.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    String name = StringUtils.strip(StringUtils.left(plain, LONGEST_NAME), "-");
    String free = name;
    for (int copy = 2; !names.add(free); copy++) {
      free = name + "-" + copy;
    }
    return free;
  }
}
