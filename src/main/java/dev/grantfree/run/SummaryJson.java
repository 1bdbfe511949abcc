package dev.grantfree.run;

import static dev.grantfree.core.Stopwatch.NANOS_PER_MILLI;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.Distribution;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.PacketCounts;
import dev.grantfree.measure.PacketTotals;
import dev.grantfree.measure.Rings;
import dev.grantfree.measure.SlotTotals;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.report.Verdict;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The content of {@code summary.json}. A figure with no samples is null. */
public final class SummaryJson {
  private static final int FORMAT = 1;

  private static final String INTERIM =
      "This summary was written before the run's end: the run is still going, was killed, or failed.";

  private SummaryJson() {}

  public static String of(Scenario scenario, RunSummary summary) {
    return tree(scenario, summary).toPrettyString() + "\n";
  }

  /** The same fields, from the rows of all cells so far. What rows do not tell is null or empty. */
  static String interim(Scenario scenario, RunInfo info, Totals rows, long wallNanos) {
    List<String> warnings = Stream.concat(info.warnings().stream(), Stream.of(INTERIM)).toList();
    ObjectNode root =
        tree(
            scenario,
            new RunSummary(
                false,
                info.kernel(),
                wallNanos,
                warnings,
                List.of(new RunSummary.CellResults(0, rows))));
    PacketTotals packets = rows.packets();
    root.put("devices", (long) info.cells().size() * scenario.cell().devices());
    root.withObjectProperty("packets")
        .put("pending", packets.generated() - packets.delivered() - packets.abandoned());
    packets
        .classes()
        .forEach(
            (name, own) ->
                root.withObject("/classes/" + name + "/packets")
                    .put("pending", own.generated() - own.delivered() - own.abandoned()));
    root.putNull("silent_slots_skipped").putNull("device_queue_overflows").putArray("cells");
    return root.toPrettyString() + "\n";
  }

  private static ObjectNode tree(Scenario scenario, RunSummary summary) {
    Totals total = summary.total();
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    root.put("format", FORMAT).put("complete", summary.complete()).put("kernel", summary.kernel());
    putTotals(root, total);
    root.put("wall_seconds", Math.round(summary.wallNanos() / 1e6) / 1e3);
    ArrayNode verdicts = root.putArray("expect");
    for (Verdict verdict : Verdict.of(scenario, total)) {
      ObjectNode node =
          verdicts.addObject().put("name", verdict.name()).put("limit", verdict.limit());
      put(node, "value", verdict.value()).put("met", verdict.met()).put("lost", verdict.lost());
    }
    summary.warnings().forEach(root.putArray("warnings")::add);
    ArrayNode cells = root.putArray("cells");
    for (RunSummary.CellResults cell : summary.cells()) {
      putTotals(cells.addObject().put("cell", cell.index()), cell.totals());
    }
    return root;
  }

  private static void putTotals(ObjectNode node, Totals totals) {
    SlotTotals slots = totals.slots();
    PacketTotals packets = totals.packets();
    node.put("devices", totals.devices());
    node.putObject("slots")
        .put("offered", slots.offered())
        .put("on_time", slots.onTime())
        .put("late", slots.late())
        .put("dropped", slots.dropped())
        .put("failed", slots.failed());
    putCounts(
        node,
        new PacketCounts(
            packets.generated(), packets.delivered(), packets.abandoned(), packets.pending()));
    ObjectNode classes = node.putObject("classes");
    packets.classes().forEach((name, counts) -> putCounts(classes.putObject(name), counts));
    for (Measure measure : Measures.ofRuns(List.copyOf(packets.classes().keySet()))) {
      JsonPointer place = JsonPointer.compile(measure.summaryPointer());
      put(
          node.withObject(place.head()),
          place.last().getMatchingProperty(),
          totals.sums().value(measure));
    }
    putSpread(node.putObject("latency_ms"), slots.latency(), NANOS_PER_MILLI);
    putSpread(node.putObject("recovery_ms"), slots.recovery(), NANOS_PER_MILLI);
    putSpread(node.putObject("access_delay_ms"), packets.accessDelay(), NANOS_PER_MILLI);
    putSpread(node.putObject("retries_per_packet"), packets.retries(), 1);
    node.put("max_clock_lag_ms", slots.maxClockLagNanos() / NANOS_PER_MILLI);
    node.put("silent_slots_skipped", slots.skipped());
    node.put("device_queue_overflows", packets.overflowed());
    putChoices(node.putArray("choices"), totals.choices());
    node.putObject("trainer")
        .put("rounds", totals.trainerRounds())
        .put("accepted", totals.trainerAccepted());
    putBands(node.putArray("missed_by_distance"), totals.byDistance());
  }

  private static void putCounts(ObjectNode node, PacketCounts packets) {
    node.putObject("packets")
        .put("generated", packets.generated())
        .put("delivered", packets.delivered())
        .put("abandoned", packets.abandoned())
        .put("pending", packets.pending());
  }

  private static void putChoices(ArrayNode list, List<Totals.Usage> choices) {
    for (Totals.Usage usage : choices) {
      ObjectNode node = list.addObject();
      usage.choice().fields().forEach(node::putPOJO);
      node.put("slots", usage.slots());
    }
  }

  private static void putBands(ArrayNode list, List<Rings.Band> bands) {
    for (Rings.Band band : bands) {
      ObjectNode node =
          list.addObject().put("from_m", band.fromMetres()).put("to_m", band.toMetres());
      put(node.put("senders", band.senders()), "missed_detection", band.missedDetection());
    }
  }

  private static void putSpread(ObjectNode node, Distribution samples, double unit) {
    put(node, "p50", quantile(samples, 0.5, unit));
    put(node, "p99", quantile(samples, 0.99, unit));
    put(node, "p999", quantile(samples, 0.999, unit));
    put(node, "max", quantile(samples, 1, unit));
    put(node, "mean", samples.mean().stream().map(mean -> mean / unit).findFirst());
  }

  private static OptionalDouble quantile(Distribution samples, double share, double unit) {
    return samples.quantile(share).stream().mapToDouble(value -> value / unit).findFirst();
  }

  private static ObjectNode put(ObjectNode node, String name, OptionalDouble value) {
    return Double.isFinite(value.orElse(Double.NaN))
        ? node.put(name, value.getAsDouble())
        : node.putNull(name);
  }
}
