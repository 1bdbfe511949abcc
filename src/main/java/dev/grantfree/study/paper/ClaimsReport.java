package dev.grantfree.study.paper;

import dev.grantfree.study.output.ReportSection;
import dev.grantfree.study.output.TextTable;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The verdicts: a line for each of the paper's central claims, and then a table of all. */
record ClaimsReport(List<Claim> claims, int replications) {

  List<ReportSection> sections() {
    return List.of(
        new ReportSection(
            "What holds", List.of(centralClaims(), Html.element("p.note", coverage())), List.of()),
        allClaims());
  }

  /** For the terminal. */
  String text() {
    List<List<String>> lines = new ArrayList<>(List.of(List.of("Verdict", "System", "Claim")));
    claims.forEach(c -> lines.add(List.of(c.verdict().text(), c.system(), c.statement())));
    return TextTable.of(lines) + "\n\n" + coverage();
  }

  private Html centralClaims() {
    Map<String, List<Html>> verdicts = new LinkedHashMap<>();
    for (Claim claim : claims) {
      if (claim.central()) {
        List<Html> line = verdicts.computeIfAbsent(claim.statement(), unused -> new ArrayList<>());
        Collections.addAll(line, Html.text(" " + claim.system() + " "), claim.verdict().badge());
      }
    }
    List<Html> lines = new ArrayList<>();
    verdicts.forEach(
        (statement, bySystem) ->
            lines.add(Html.element("li", Html.text(statement + ":"), Html.join(bySystem))));
    return Html.element("ul", Html.join(lines));
  }

  private String coverage() {
    return replications == 1
        ? "Each schedule was trained once, so the intervals do not cover training, and another seed or processor may change a verdict. Set study.replications to 3 or more."
        : "Each schedule was trained "
            + replications
            + " times. Figures are means over the trainings, geometric for errors, times and ratios, and the intervals cover their spread.";
  }

  private ReportSection allClaims() {
    Table table = new Table("Claim", "System", "Our figure", "Verdict");
    for (Claim claim : claims) {
      table.row(
          Html.text(claim.statement()),
          Html.text(claim.system()),
          Html.text(claim.figure()),
          claim.verdict().badge());
    }
    Html note =
        Html.element(
            "p.note",
            "A claim holds if every figure's whole 95% interval agrees with it, and does not hold if one interval "
                + "contradicts it. Figures about time and capped error are ratios. Limits in parentheses are our reading of the "
                + "paper's words.");
    return new ReportSection("The paper's claims", List.of(note, table.html()), List.of());
  }
}
