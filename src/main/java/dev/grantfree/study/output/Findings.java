package dev.grantfree.study.output;

import java.util.List;

/**
 * All that a study found.
 *
 * @param summary a few lines or a {@link TextTable} for the terminal
 */
public record Findings(List<ResultRow> rows, List<ReportSection> sections, String summary) {}
