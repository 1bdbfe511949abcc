package dev.grantfree.study.output;

import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.html.Html;
import java.util.List;

/** A part of report.html: text and tables, and then figures, which also get files of their own. */
public record ReportSection(String heading, List<Html> content, List<Figure> figures) {}
