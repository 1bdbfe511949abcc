package dev.grantfree.study.output;

import dev.grantfree.io.OutputFiles;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Page;
import dev.grantfree.view.html.Table;
import java.nio.file.Path;
import java.util.Map;

/** Writes results.csv, figures/ and report.html. */
public final class StudyOutputs {
  private StudyOutputs() {}

  /** {@code builds} says which builds of grantfree made the trials. */
  public static void write(
      Path folder, String title, String builds, Map<String, String> settings, Findings findings) {
    OutputFiles.write(folder.resolve("results.csv"), ResultsCsv.of(findings.rows()));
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
    OutputFiles.write(folder.resolve("report.html"), page.render());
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
