package dev.grantfree.view.report;

import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.ScoreHistogram;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Page;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A run's report.html. */
public final class RunReport {
  private RunReport() {}

  /** What report.js draws. */
  record Data(
      Snapshot snapshot,
      List<Tails.TailPoint> latency,
      List<RocPoint> detection,
      List<Tails.TailPoint> accessDelay) {}

  /** A point of the curve of missed detection against false alarm. */
  record RocPoint(double falseAlarm, double missed, boolean inUse) {}

  /** The report of a history that has been told the run's summary. */
  public static String of(History history) {
    History.End end = history.end().orElseThrow();
    RunSummary summary = end.summary();
    Scenario scenario = history.scenario();
    Totals total = end.total();
    View view = history.view();
    Data data =
        new Data(
            view.snapshot(true),
            Tails.curve(total.slots().latency()),
            detection(total),
            Tails.curve(total.packets().accessDelay()));
    Page page =
        ChartPage.of(scenario, ChartPage.OWN + "report.js")
            .script("type=\"application/json\" id=\"data\"", ChartPage.json(data));
    page.add(view.headline());
    List<Verdict> expectations = Verdict.of(scenario, total);
    if (!expectations.isEmpty()) {
      page.section("Expectations", ReportTables.expectations(expectations));
    }
    page.add(ChartPage.BOARD).add(Html.element("div.distributions"));
    List<Html> cards = results(summary, total, data.snapshot(), scenario.access().recovers());
    cards.add(settings(scenario, summary));
    page.add(Html.element("div.columns", Html.join(cards)));
    if (summary.cells().size() > 1) {
      page.section(
          "Cells",
          ReportTables.cells(
              summary.cells(),
              scenario.measures().stream().filter(measure -> !measure.isOfClass()).toList()));
    }
    return page.render();
  }

  private static List<Html> results(
      RunSummary summary, Totals total, Snapshot snapshot, boolean recovers) {
    List<Html> cards = new ArrayList<>();
    String counted = recovers ? "Slots and packets" : "Packets";
    cards.add(Page.card(counted, ReportTables.outcomes(total, recovers)));
    Html clockNote = ReportTables.clockNote(summary, total);
    cards.add(Page.card("Times", ReportTables.times(total, recovers), clockNote));
    if (recovers) {
      Html trainerNote = ReportTables.trainerNote(total);
      cards.add(Page.card("Configurations used", ReportTables.choices(total), trainerNote));
    }
    if (!snapshot.changes().latest().isEmpty()) {
      cards.add(Page.card("Changes during the run", ReportTables.changes(snapshot.changes())));
    }
    return cards;
  }

  /** Both axes are logarithmic, so thresholds with no miss or no false alarm are left out. */
  private static List<RocPoint> detection(Totals total) {
    List<RocPoint> points = new ArrayList<>();
    for (ScoreHistogram.ErrorRates rates : total.histogram().curve()) {
      points.add(new RocPoint(rates.falseAlarm(), rates.missedDetection(), false));
    }
    double falseAlarm = total.sums().valueOrNaN(Measures.FALSE_ALARM);
    points.add(new RocPoint(falseAlarm, total.sums().valueOrNaN(Measures.MISSED_DETECTION), true));
    return points.stream()
        .filter(point -> point.falseAlarm > 0 && point.missed > 0)
        .sorted(
            Comparator.comparingDouble(RocPoint::falseAlarm)
                .thenComparingDouble(point -> -point.missed))
        .toList();
  }

  private static Html settings(Scenario scenario, RunSummary summary) {
    Html all =
        Html.element(
            "details",
            Html.element("summary", "All settings, with the defaults"),
            Html.element("pre", scenario.render()));
    Html given =
        scenario.given().isEmpty()
            ? Html.element("p", "The defaults.")
            : ReportTables.givenSettings(scenario);
    return scenario.access().recovers()
        ? Page.card(
            "Settings", given, Html.element("p.note", "Kernel: " + summary.kernel() + "."), all)
        : Page.card("Settings", given, all);
  }
}
