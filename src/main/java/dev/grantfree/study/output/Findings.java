package dev.grantfree.study.output;

import dev.grantfree.view.figure.Axis;
import java.util.List;
import java.util.Map;

/**
 * All that a study found.
 *
 * @param summary a few lines or a {@link TextTable} for the terminal
 * @param warnings those of the summary's notes that ask the user to act
 * @param axes for plotting the rows, by swept key and by measure
 */
public record Findings(
    List<ResultRow> rows,
    List<ReportSection> sections,
    String summary,
    List<String> warnings,
    Map<String, Axis> axes) {
  public Findings(List<ResultRow> rows, List<ReportSection> sections, String summary) {
    this(rows, sections, summary, List.of(), Map.of());
  }
}
