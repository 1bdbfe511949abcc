package dev.grantfree.cli;

import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.core.Names;
import dev.grantfree.core.Text;
import dev.grantfree.measure.Distribution;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.PacketTotals;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.html.Units;
import dev.grantfree.view.report.Verdict;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The few lines that a run ends with. */
final class SummaryText {
  private static final int MOST_CHOICES = 3;
  private static final int AGES_IN_A_RUN = 10;
  private static final boolean HAS_TICKS = Charset.defaultCharset().newEncoder().canEncode("✓✗");

  /** The measures that the rows about slots, packets and latency give. */
  private static final List<Measure> IN_OTHER_ROWS =
      List.of(
          Measures.ON_TIME,
          Measures.DELIVERED,
          Measures.LATENCY_P99_MS,
          Measures.ACCESS_DELAY_P99_MS,
          Measures.AGE_MS,
          Measures.TRANSMISSIONS);

  private final StringBuilder text = new StringBuilder();

  private SummaryText() {}

  static String of(Scenario scenario, RunSummary summary, Path folder) {
    Totals total = summary.total();
    SummaryText lines = new SummaryText();
    lines.heading(scenario, summary, total);
    List<Measure> measures = scenario.measures();
    lines.slots(total.slots(), total.sums());
    lines.packets(total.packets(), total.sums(), scenario.expect().deliveryTime());
    lines.figuresRow(
        "Accuracy",
        total.sums(),
        measures,
        m ->
            (!m.optional() || m.is(Measure.Trait.NEEDS_DELAYS))
                && !IN_OTHER_ROWS.contains(m)
                && !m.isOfClass());
    lines.figuresRow("Data", total.sums(), measures, m -> m.is(Measure.Trait.NEEDS_DATA));
    if (scenario.deliversByDetection()) {
      lines.row(
          "Data",
          "none, so delivered means detected in time"
              + (scenario.cell().maxDelay() > 0 ? ", with the right delay" : ""));
    }
    lines.figuresRow("Preambles", total.sums(), measures, m -> m.is(Measure.Trait.NEEDS_PREAMBLES));
    lines.figuresRow("Barring", total.sums(), measures, m -> m.is(Measure.Trait.NEEDS_BARRING));
    lines.times(total, scenario);
    lines.age(total, summary.cells().size(), scenario);
    for (String name : scenario.classes().names()) {
      lines.row(
          "Class",
          name
              + ": "
              + Units.count(Objects.requireNonNull(total.packets().classes().get(name)).generated())
              + " packets, "
              + figures(
                      total.sums(),
                      measures.stream().filter(m -> m.trafficClass().equals(name)).toList(),
                      "; ")
                  .replace(", " + name + " ", " "));
    }
    lines.choices(total);
    if (summary.cells().size() > 1) {
      lines.worstCell(summary.cells(), measures);
    }
    summary.warnings().forEach(warning -> lines.row("Warning", warning));
    Verdict.of(scenario, total).forEach(lines::verdict);
    lines.row(
        "Results",
        folder.resolve("report.html")
            + ", summary.json, slots.csv"
            + (Files.exists(folder.resolve("packets.csv")) ? ", packets.csv" : ""));
    return lines.text.toString();
  }

  private void heading(Scenario scenario, RunSummary summary, Totals total) {
    int cells = summary.cells().size();
    row(
        summary.complete() ? "Finished" : "Stopped",
        Units.count(total.devices())
            + " devices"
            + (cells > 1 ? " in " + Units.count(cells) + " cells" : "")
            + ", "
            + Names.of(scenario.clock())
            + " clock, "
            + Units.number(summary.wallNanos() / 1e9)
            + " s"
            + (summary.complete() ? "" : "; the results are incomplete"));
    if (scenario.access().recovers()) {
      row("Receiver", scenario.receiver().algorithm() + " (" + summary.kernel() + ")");
    }
    if (scenario.access().hasPreambles()) {
      row(
          "Scheme",
          Names.of(scenario.access().scheme())
              + " random access, "
              + scenario.access().procedure().preambles()
              + " preambles every "
              + duration(scenario.access().procedure().period().toNanos()));
    }
  }

  private void figuresRow(
      String label, Sums sums, List<Measure> measures, Predicate<Measure> belongs) {
    List<Measure> shown = measures.stream().filter(belongs).toList();
    if (!shown.isEmpty()) {
      row(label, figures(sums, shown, ", "));
    }
  }

  private void slots(SlotTotals slots, Sums sums) {
    row(
        "Slots",
        Units.count(slots.offered())
            + " offered"
            + (sums.value(Measures.ON_TIME).isPresent()
                ? ", " + figure(sums, Measures.ON_TIME) + " on time"
                : "")
            + unlessZero(slots.late(), "late")
            + unlessZero(slots.dropped(), "dropped")
            + unlessZero(slots.failed(), "failed")
            + unlessZero(slots.skipped(), "silent ones skipped"));
  }

  private void packets(PacketTotals packets, Sums sums, Optional<Duration> allowed) {
    row(
        "Packets",
        Units.count(packets.generated())
            + " generated, "
            + figure(sums, Measures.DELIVERED)
            + " delivered"
            + allowed
                .map(
                    time ->
                        ", "
                            + figure(sums, Measures.DELIVERED_WITHIN)
                            + " within "
                            + duration(time.toNanos()))
                .orElse("")
            + unlessZero(packets.abandoned(), "abandoned")
            + unlessZero(packets.pending(), "pending"));
  }

  private void times(Totals total, Scenario scenario) {
    SlotTotals slots = total.slots();
    if (slots.latency().samples() > 0) {
      row("Latency", spread(slots.latency()) + "; recovery " + quantile(slots.recovery(), 0.5));
    }
    total
        .packets()
        .retries()
        .mean()
        .ifPresent(
            retries ->
                row(
                    "Access",
                    spread(total.packets().accessDelay())
                        + "; "
                        + Units.number(retries)
                        + " retries a packet"));
    if (slots.maxClockLagNanos() > scenario.receiver().budget().toNanos()) {
      row("Clock", "fell behind by up to " + duration(slots.maxClockLagNanos()));
    }
  }

  private void age(Totals total, int cells, Scenario scenario) {
    double runMillis =
        (total.slots().offered() + total.slots().skipped())
            * (scenario.slot().toNanos() / 1e6)
            / cells;
    total
        .sums()
        .value(Measures.AGE_MS)
        .ifPresent(
            millis ->
                row(
                    "Age",
                    "mean "
                        + figure(total.sums(), Measures.AGE_MS)
                        + (millis > runMillis / AGES_IN_A_RUN
                            ? " (too low, as the run is not much longer)"
                            : "")
                        + "; "
                        + figure(total.sums(), Measures.TRANSMISSIONS)
                        + " transmissions a delivered packet"));
  }

  private void choices(Totals total) {
    double served = (double) total.choices().stream().mapToLong(Totals.Usage::slots).sum();
    String label = "Chosen";
    for (Totals.Usage usage : total.choices().stream().limit(MOST_CHOICES).toList()) {
      row(
          label,
          usage.label()
              + " in "
              + Units.percent(usage.slots() / served)
              + (served < total.slots().offered() ? " of recovered slots" : " of slots"));
      label = "";
    }
    if (total.trainerRounds() > 0) {
      row(
          "Trainer",
          Units.count(total.trainerAccepted())
              + " of "
              + Units.count(total.trainerRounds())
              + " rounds accepted");
    }
  }

  private void worstCell(List<RunSummary.CellResults> cells, List<Measure> measures) {
    RunSummary.CellResults worst =
        Collections.min(
            cells,
            Comparator.comparingDouble(cell -> cell.totals().packets().deliveredShare().orElse(1)));
    String figures =
        figures(
            worst.totals().sums(),
            Stream.of(Measures.ON_TIME, Measures.DELIVERED).filter(measures::contains).toList(),
            ", ");
    row("Worst cell", "number " + worst.index() + ": " + figures);
  }

  private void verdict(Verdict verdict) {
    String mark = verdict.met() ? (HAS_TICKS ? "✓" : "met") : (HAS_TICKS ? "✗" : "MISSED");
    row(
        "Expect",
        mark
            + " "
            + verdict.name()
            + " is "
            + (verdict.value().isPresent() ? sixDigits(verdict.value().getAsDouble()) : "n/a")
            + (verdict.floor() ? " (at least " : " (at most ")
            + sixDigits(verdict.limit())
            + ")"
            + verdict.counted());
  }

  private void row(String label, String words) {
    text.append(Text.format("%-11s%s%n", label, words));
  }

  private static String spread(Distribution nanos) {
    return "median "
        + quantile(nanos, 0.5)
        + ", p99 "
        + quantile(nanos, 0.99)
        + ", max "
        + quantile(nanos, 1);
  }

  private static String quantile(Distribution nanos, double share) {
    return duration(nanos.quantile(share).orElseThrow());
  }

  private static String duration(long nanos) {
    return nanos < 1e9 ? Units.number(nanos / 1e6) + " ms" : Units.number(nanos / 1e9) + " s";
  }

  /** With digits enough to show why a threshold was just missed. */
  private static String sixDigits(double value) {
    return Double.isInfinite(value)
        ? "unbounded"
        : BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  /** Such as "NMSE -31.0 dB, missed 1.2%". */
  static String figures(Sums sums, List<Measure> measures, String separator) {
    return measures.stream()
        .map(measure -> measure.labelInSentence() + " " + figure(sums, measure))
        .collect(Collectors.joining(separator));
  }

  /** In ASCII, unlike a page's, as not every terminal has more. */
  private static String figure(Sums sums, Measure measure) {
    double value = sums.valueOrNaN(measure);
    return Double.isNaN(value) ? "n/a" : Units.inAscii(Units.of(measure, value));
  }

  private static String unlessZero(long count, String what) {
    return count == 0 ? "" : ", " + Units.count(count) + " " + what;
  }
}
