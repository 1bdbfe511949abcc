package dev.grantfree.compare;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.config.SettingValues;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.study.output.TextTable;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Page;
import dev.grantfree.view.html.Table;
import dev.grantfree.view.html.Units;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Runs side by side: the settings that differ, their figures, and overlaid charts. */
public final class Comparison {
  private static final int MOST_RUNS = 20;
  private static final int LONGEST_IN_TERMINAL = 48;
  private static final String SAME = "The runs have the same settings.";

  // Where the dashboard listened makes no difference to a run.
  private static final List<String> ADDRESS = List.of("dashboard.host", "dashboard.port");

  private final List<StoredRun> runs;

  private Comparison(List<StoredRun> runs) {
    this.runs = runs;
  }

  public static Comparison of(List<Path> folders) {
    if (folders.size() > MOST_RUNS) {
      throw new BadInputException(
          folders.size() + " runs are too many to compare; the limit is " + MOST_RUNS + ".");
    }
    List<Path> all = folders.stream().map(folder -> folder.toAbsolutePath().normalize()).toList();
    List<StoredRun> runs = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      if (all.indexOf(all.get(i)) < i) {
        throw new BadInputException(folders.get(i) + " is named twice.");
      }
      runs.add(StoredRun.read(shortName(all.get(i), all), folders.get(i)));
    }
    return new Comparison(runs);
  }

  /** For the terminal, whose letters may be only ASCII. */
  public String text() {
    List<List<String>> lines = new ArrayList<>(List.of(headings("Setting")));
    List<List<String>> settings = differingSettings();
    lines.addAll(settings);
    lines.add(Collections.nCopies(runs.size() + 1, ""));
    lines.add(headings("Figure"));
    lines.addAll(figures());
    List<List<String>> plain =
        lines.stream()
            .skip(settings.isEmpty() ? 2 : 0)
            .map(line -> line.stream().map(Comparison::forTerminal).toList())
            .toList();
    List<String> parts = new ArrayList<>(List.of(TextTable.of(plain)));
    if (settings.isEmpty() && runs.size() > 1) {
      parts.add(SAME);
    }
    notes().forEach(note -> parts.add(printable(note)));
    return String.join("\n\n", parts);
  }

  /** Reads every run's slots. */
  public String page() {
    String names = String.join(", ", runs.stream().map(StoredRun::name).toList());
    Page page = new Page("Comparison of runs", names);
    List<List<String>> settings = differingSettings();
    if (runs.size() > 1) {
      page.section(
          "Settings that differ",
          settings.isEmpty() ? Html.element("p.note", SAME) : table("Setting", settings));
    }
    page.section(
        "Figures",
        table("Figure", figures()),
        Html.join(notes().stream().map(note -> Html.element("p.note", note)).toList()));
    Html[] charts =
        charts().stream().map(chart -> chart.html(chart.caption())).toArray(Html[]::new);
    if (charts.length > 0) {
      page.section("Charts", Html.element("div.figures", charts));
    }
    return page.render();
  }

  private List<List<String>> differingSettings() {
    return runs.stream()
        .flatMap(run -> run.settings().entrySet().stream())
        .map(Map.Entry::getKey)
        .distinct()
        .sorted()
        .filter(key -> !ADDRESS.contains(key))
        .filter(key -> runs.stream().map(run -> setting(run, key)).distinct().count() > 1)
        .map(key -> row(key, run -> setting(run, key)))
        .toList();
  }

  private static String setting(StoredRun run, String key) {
    return run.settings().hasPath(key) ? SettingValues.spelt(run.settings(), key) : "not set";
  }

  private List<List<String>> figures() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        row(
            "Slots",
            run ->
                Units.count((long) run.number("/slots/offered"))
                    + (run.complete() ? "" : " (incomplete)")));
    rows.add(row("Dropped or failed", run -> Units.count((long) lost(run))));
    List<String> classes =
        runs.stream()
            .flatMap(run -> run.summary().path("classes").propertyStream())
            .map(Map.Entry::getKey)
            .filter(name -> name.matches(Measure.CLASS_NAME))
            .distinct()
            .toList();
    for (Measure measure : Measures.ofRuns(classes)) {
      rows.add(row(measure.label(), run -> Units.of(measure, run.value(measure))));
    }
    rows.add(durations("Latency, median", "/latency_ms/p50"));
    rows.add(durations("Recovery, median", "/recovery_ms/p50"));
    rows.add(durations("Access delay, median", "/access_delay_ms/p50"));
    rows.removeIf(row -> row.stream().skip(1).allMatch(Units.NONE::equals));

    return rows;
  }

  private static double lost(StoredRun run) {
    return run.number("/slots/dropped") + run.number("/slots/failed");
  }

  private List<String> durations(String label, String pointer) {
    return row(label, run -> Units.duration(run.number(pointer) / 1e3));
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (StoredRun run : runs) {
      if (!run.complete()) {
        notes.add(run.name() + " is incomplete: it was stopped, failed, or is still going.");
      }
      if (lost(run) > 0) {
        String lost =
            " lost " + Units.percent(lost(run) / run.number("/slots/offered")) + " of its slots";
        notes.add(run.name() + lost + "; its accuracy and latency are those of the rest.");
      }
      if (!Files.exists(run.folder().resolve("slots.csv"))) {
        notes.add(run.name() + " has no slots.csv, so it is in no chart.");
      }
      if (Files.exists(run.folder().resolve("changes.csv"))) {
        notes.add(run.name() + " had settings changed while it ran; see its changes.csv.");
      }
      run.summary()
          .path("warnings")
          .forEach(warning -> notes.add(run.name() + ": " + warning.asText()));
    }
    return notes;
  }

  private List<Figure> charts() {
    List<RunCurves> curves = runs.stream().map(RunCurves::of).toList();
    List<Figure> charts = new ArrayList<>();
    for (Measure measure : Measures.ofRuns()) {
      // A packet may come in one span of time and be delivered in the next.
      if (!measure.equals(Measures.DELIVERED)) {
        charts.add(
            new Figure(
                measure.name(),
                measure.heading() + ", over time",
                Axis.linear("Time (s)"),
                axis(measure),
                curves.stream().map(run -> run.overTime(measure)).toList()));
      }
    }
    charts.add(
        new Figure(
            "latency-tail",
            "How often recovered slots took at least so long",
            Axis.log("Latency (ms)"),
            Axis.log("Share of recovered slots"),
            curves.stream().map(RunCurves::latencyTail).toList()));
    charts.removeIf(chart -> chart.series().stream().allMatch(series -> series.points().isEmpty()));
    return charts;
  }

  /** Shares are linear, as many spans have no errors at all. */
  private static Axis axis(Measure measure) {
    return Axis.of(
        measure.axisLabel(),
        measure.unit() == Measure.Unit.MILLISECONDS ? Axis.Scale.LOG : Axis.Scale.LINEAR);
  }

  private Html table(String subject, List<List<String>> rows) {
    Table table = new Table(headings(subject));
    rows.forEach(row -> table.row(row.stream().map(Comparison::breakable).toArray(Html[]::new)));
    return Html.element("div.side-by-side", table.html());
  }

  /** In a narrow column, a setting's name breaks after a dot, and not within a word. */
  private static Html breakable(String text) {
    return new Html(Html.escape(text).replaceAll("\\.(?=[a-z])", ".<wbr>"));
  }

  private List<String> headings(String subject) {
    return row(subject, StoredRun::name);
  }

  private List<String> row(String label, Function<StoredRun, String> cell) {
    return Stream.concat(Stream.of(label), runs.stream().map(cell)).toList();
  }

  /** As few of a path's last names as tell it from the others. */
  private static String shortName(Path folder, List<Path> all) {
    for (int from = folder.getNameCount() - 1; from >= 0; from--) {
      Path end = folder.subpath(from, folder.getNameCount());
      if (all.stream().filter(other -> other.endsWith(end)).count() == 1) {
        return end.toString();
      }
    }
    return folder.toString();
  }

  private static String forTerminal(String cell) {
    return StringUtils.abbreviateMiddle(printable(Units.inAscii(cell)), "...", LONGEST_IN_TERMINAL);
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
