package dev.grantfree.study.output;

import dev.grantfree.io.FileErrors;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Page;
import dev.grantfree.view.html.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes results.csv, figures/ and report.html. */
public final class StudyOutputs {
  private static final List<String> FIGURE_FORMATS = List.of("pdf", "svg", "png", "csv");

  /** How a report of any release names a figure's file. */
  private static final Pattern FIGURE_IN_REPORT =
      Pattern.compile("\\(figures/([a-z0-9-]+)\\.\\w+\\)</figcaption>");

  private StudyOutputs() {}

  /** {@code builds} says which builds of grantfree made the trials. */
  public static void write(
      Path folder, String title, String builds, Map<String, String> settings, Findings findings) {
    writeResults(folder, findings);
    Page page =
        new Page(title, "Bars, shades and brackets are 95% confidence intervals. " + builds);
    for (ReportSection section : findings.sections()) {
      Html[] figures =
          section.figures().stream()
              .map(figure -> save(figure, folder.resolve("figures")))
              .toArray(Html[]::new);
      page.section(
          section.heading(), Html.join(section.content()), Html.element("div.figures", figures));
    }
    Table table = new Table("Setting", "Value");
    settings.forEach(table::row);
    page.section(
        "Settings", Html.element("details", Html.element("summary", "Show all"), table.html()));
    String report = page.render();
    deleteFiguresNotIn(report, folder);
    OutputFiles.write(folder.resolve("report.html"), report);
  }

  /** Writes results.csv alone. */
  public static void writeResults(Path folder, Findings findings) {
    OutputFiles.write(folder.resolve("results.csv"), ResultsCsv.of(findings.rows()));
  }

  /** Only those of the previous report, as any other file in figures/ is the user's own. */
  private static void deleteFiguresNotIn(String report, Path folder) {
    Path previous = folder.resolve("report.html");
    if (!Files.isRegularFile(previous)) {
      return;
    }
    try {
      // Names are ASCII, and this encoding reads even a damaged file.
      Set<String> stale = figureNames(Files.readString(previous, StandardCharsets.ISO_8859_1));
      stale.removeAll(figureNames(report));
      for (String name : stale) {
        for (String format : FIGURE_FORMATS) {
          Files.deleteIfExists(folder.resolve("figures").resolve(name + "." + format));
        }
      }
    } catch (IOException e) {
      throw FileErrors.writing(folder, e);
    }
  }

  private static Set<String> figureNames(String report) {
    return FIGURE_IN_REPORT
        .matcher(report)
        .results()
        .map(match -> match.group(1))
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** Writes the figure's files, and returns it as the report shows it. */
  private static Html save(Figure figure, Path folder) {
    OutputFiles.write(folder.resolve(figure.name() + ".pdf"), out -> out.write(figure.pdf()));
    OutputFiles.write(folder.resolve(figure.name() + ".svg"), figure.svg());
    OutputFiles.write(folder.resolve(figure.name() + ".png"), out -> out.write(figure.png()));
    OutputFiles.write(folder.resolve(figure.name() + ".csv"), figure.csv());
    return figure.html(figure.caption() + " (figures/" + figure.name() + ".pdf)");
  }
}
