package dev.grantfree.study.paper;

import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.Row;
import java.util.List;

/** What one experiment adds to the report, to results.csv and to the table of claims. */
record Chapter(ReportSection section, List<Row> rows, List<Claim> claims) {}
