package dev.grantfree.study.paper;

import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.ResultRow;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.html.Html;
import java.util.List;

/** What one experiment adds to the report, to results.csv and to the table of claims. */
record ExperimentReport(
    String heading,
    List<Html> content,
    List<Figure> figures,
    List<ResultRow> rows,
    List<Claim> claims) {
  ReportSection section() {
    return new ReportSection(heading, content, figures);
  }
}
