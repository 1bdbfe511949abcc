package dev.grantfree.view.report;

import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.core.Text;
import dev.grantfree.io.config.SettingValues;
import dev.grantfree.measure.Distribution;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.PacketTotals;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.html.Html;
import dev.grantfree.view.html.Table;
import dev.grantfree.view.html.Units;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The tables of a run's report. */
final class ReportTables {
  private static final int MOST_CELLS = 1000;

  private ReportTables() {}

  static Html expectations(List<Verdict> verdicts) {
    Table table = new Table("Threshold", "Result", "Limit", "Measured");
    for (Verdict verdict : verdicts) {
      Html result =
          verdict.met()
              ? Html.element("span.badge.good", "✓ met")
              : Html.element("span.badge.bad", "✕ missed");
      String limit = (verdict.floor() ? "≥ " : "≤ ") + Units.of(verdict.measure(), verdict.limit());
      String measured =
          Units.of(verdict.measure(), verdict.value().orElse(Double.NaN)) + verdict.counted();
      table.row(Html.text(verdict.name()), result, Html.text(limit), Html.text(measured));
    }
    return table.html();
  }

  static Html outcomes(Totals total, boolean recovers) {
    SlotTotals slots = total.slots();
    PacketTotals packets = total.packets();
    Table table = new Table("Outcome", "Count", "Share");
    if (recovers) {
      table
          .row(share("Slots on time", slots.onTime(), slots.offered()))
          .row(share("Slots late", slots.late(), slots.offered()))
          .row(share("Slots dropped", slots.dropped(), slots.offered()))
          .row(share("Slots failed", slots.failed(), slots.offered()));
    }
    return table
        .row(share("Packets delivered", packets.delivered(), packets.generated()))
        .row(share("Packets abandoned", packets.abandoned(), packets.generated()))
        .row(share("Packets pending at the end", packets.pending(), packets.generated()))
        .html();
  }

  static Html times(Totals total, boolean recovers) {
    Table table = new Table("Time", "Median", "p99", "p99.9", "Longest");
    if (recovers) {
      table
          .row(quantiles("Latency of a slot", total.slots().latency()))
          .row(quantiles("Recovery alone", total.slots().recovery()));
    }
    return table.row(quantiles("Access delay of a packet", total.packets().accessDelay())).html();
  }

  static Html clockNote(RunSummary summary, Totals total) {
    StringBuilder note =
        new StringBuilder("The run took " + Units.duration(summary.wallNanos() / 1e9) + ".");
    long lag = total.slots().maxClockLagNanos();
    if (lag > 0) {
      note.append(" Its slot clock fell at most " + Units.duration(lag / 1e9) + " behind.");
    }
    OptionalDouble retries = total.packets().retries().mean();
    if (retries.isPresent()) {
      String mean = Units.number(retries.getAsDouble());
      String sent =
          Units.of(Measures.TRANSMISSIONS, total.sums().valueOrNaN(Measures.TRANSMISSIONS));
      note.append(
          " A delivered packet needed "
              + mean
              + " retries and "
              + sent
              + " transmissions on average.");
      String age = Units.of(Measures.AGE_MS, total.sums().valueOrNaN(Measures.AGE_MS));
      note.append(" The mean age of information was " + age + ".");
    }
    return Html.element("p.note", note.toString());
  }

  static Html choices(Totals total) {
    Table table = new Table("Configuration", "Recovered slots", "Share");
    long recovered = total.choices().stream().mapToLong(Totals.Usage::slots).sum();
    for (Totals.Usage usage : total.choices()) {
      table.row(share(usage.label(), usage.slots(), recovered));
    }
    return table.html();
  }

  static Html trainerNote(Totals total) {
    return Html.element(
        "p.note",
        Text.format(
            "Trainer rounds: %,d, of which %,d replaced a model or learned of the devices.",
            total.trainerRounds(), total.trainerAccepted()));
  }

  /** The settings that the user gave, but never the dashboard's token. */
  static Html givenSettings(Scenario scenario) {
    Table table = new Table("Setting", "Value");
    SettingValues.spelt(scenario.given().withoutPath("dashboard.token")).forEach(table::row);
    return table.html();
  }

  static Html changes(Snapshot.Marks changes) {
    Table table = new Table("Change", "At");
    changes.latest().forEach(change -> table.row(change.text(), Units.duration(change.time())));
    if (changes.forgotten() == 0) {
      return table.html();
    }
    String note =
        Text.format(
            "These are the last %,d of %,d. All that were made by hand are in changes.csv.",
            changes.latest().size(), changes.latest().size() + changes.forgotten());
    return Html.join(List.of(Html.element("p.note", note), table.html()));
  }

  static Html cells(List<RunSummary.CellResults> cells, List<Measure> measures) {
    Stream<String> labels = measures.stream().map(Measure::label);
    Table table = new Table(Stream.concat(Stream.of("Cell"), labels).toList());
    cells.stream()
        .sorted(
            Comparator.comparingDouble(cell -> cell.totals().packets().deliveredShare().orElse(1)))
        .limit(MOST_CELLS)
        .forEach(cell -> table.row(cellRow(cell, measures)));
    String which =
        cells.size() > MOST_CELLS ? "The " + Units.count(MOST_CELLS) + " cells" : "Cells";
    Html note = Html.element("p.note", which + " that delivered the least come first.");
    return Html.join(List.of(note, table.html()));
  }

  private static List<String> cellRow(RunSummary.CellResults cell, List<Measure> measures) {
    Sums sums = cell.totals().sums();
    Stream<String> values = measures.stream().map(m -> Units.of(m, sums.valueOrNaN(m)));
    return Stream.concat(Stream.of(Integer.toString(cell.index())), values).toList();
  }

  private static List<String> share(String name, long part, long whole) {
    return List.of(name, Units.count(part), Units.percent((double) part / whole));
  }

  private static List<String> quantiles(String name, Distribution nanos) {
    Stream<String> times =
        DoubleStream.of(0.5, 0.99, 0.999, 1)
            .mapToObj(share -> Units.duration(Tails.seconds(nanos, share)));
    return Stream.concat(Stream.of(name), times).toList();
  }
}
