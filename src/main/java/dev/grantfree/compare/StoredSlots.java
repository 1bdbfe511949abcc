package dev.grantfree.compare;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import dev.grantfree.io.FileErrors;
import dev.grantfree.io.TextFiles;
import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.Row;
import dev.grantfree.io.table.Separator;
import dev.grantfree.io.table.TableReader;
import dev.grantfree.io.table.TextNumber;
import dev.grantfree.measure.Contention;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.Timing;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a run's {@code slots.csv} back into slots, as far as the measures need them. */
final class StoredSlots {
  private static final List<String> COLUMNS =
      List.of(
          "slot",
          "outcome",
          "senders",
          "missed",
          "false_alarms",
          "error_energy",
          "signal_energy",
          "latency_ms",
          "generated",
          "delivered",
          "abandoned");
  private static final TableReader.Rules KIND =
      new TableReader.Rules(10_000, TextNumber::isNumber, COLUMNS::contains, false);

  private static final double LARGEST = 1e15;

  private final List<String> header;

  /** Up to the last column that every run fills; those after it may be empty. */
  private final int leastWidth;

  private final int devices;
  private final boolean decimalComma;
  private @Nullable Row cutShort;

  private StoredSlots(List<String> header, int devices, boolean decimalComma) {
    this.header = header;
    this.leastWidth = 1 + COLUMNS.stream().mapToInt(header::indexOf).max().orElseThrow();
    this.devices = devices;
    this.decimalComma = decimalComma;
  }

  /** A last row that is cut short, as by a kill, is passed over. */
  static void read(Path file, int devices, Consumer<SlotRecord> slots) {
    try (Reader text = TextFiles.open(file)) {
      TableReader table = new TableReader(file, text, KIND);
      String complaint = " has no header with the columns " + String.join(", ", COLUMNS) + ".";
      Row header =
          table.head().stream()
              .filter(row -> row.cells().containsAll(COLUMNS))
              .findFirst()
              .orElseThrow(() -> new BadInputException(file + complaint));
      StoredSlots reader =
          new StoredSlots(header.cells(), devices, table.separator() != Separator.COMMA);
      table.read(header.line() + 1, header.cells(), row -> reader.accept(row, slots));
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private void accept(Row row, Consumer<SlotRecord> slots) {
    if (row.comment()) {
      return;
    }
    if (cutShort != null) {
      String cause = "the row has " + cutShort.width() + " of " + header.size() + " cells";
      throw cutShort.place().error(cause);
    }
    if (row.width() < leastWidth) {
      cutShort = row;
    } else {
      slots.accept(slot(row));
    }
  }

  private SlotRecord slot(Row row) {
    String word = row.cell(header.indexOf("outcome"));
    Outcome outcome =
        Names.parse(Outcome.class, word.replace('_', '-'))
            .orElseThrow(() -> row.place().error(Cells.quote(word) + " is not an outcome"));
    int senders = (int) number(row, "senders", devices);
    Contention contention = has(row, "preambles") ? contention(row) : null;
    boolean recovered =
        (contention == null || contention.bySignal())
            && (outcome == Outcome.ON_TIME || outcome == Outcome.LATE);
    long latency = recovered ? Math.round(1e6 * number(row, "latency_ms", LARGEST / 1e3)) : 0;
    long slot = (long) number(row, "slot", LARGEST);
    SlotScore score =
        recovered
            ? score(
                row,
                contention == null ? senders : Math.min(senders, contention.preambles()),
                contention == null ? devices : contention.preambles())
            : null;
    Timing timing = new Timing(latency, 0, 0, 0, 0);
    // The rows count devices and do not name them, and the measures only count them too.
    SlotResult result = new SlotResult(0, slot, outcome, timing, null, score, 0, contention);
    return new SlotRecord(
        result,
        0,
        new int[senders],
        SlotRecord.Packets.ofCounts(
            packets(row, "generated"), packets(row, "delivered"), packets(row, "abandoned")),
        has(row, "send_chance")
            ? OptionalDouble.of(number(row, "send_chance", 1))
            : OptionalDouble.empty());
  }

  private Contention contention(Row row) {
    int preambles = (int) number(row, "preambles", Integer.MAX_VALUE);
    int collisions = has(row, "collisions") ? (int) number(row, "collisions", preambles) : 0;
    return new Contention(preambles, collisions, new long[0], has(row, "budget_ms"));
  }

  /** Earlier releases lack some columns. */
  private boolean has(Row row, String column) {
    return header.contains(column) && !row.cell(header.indexOf(column)).isEmpty();
  }

  /** A row does not say how many preambles were in use, so {@code senders} may be too many. */
  private SlotScore score(Row row, int senders, int pilots) {
    return SlotScore.ofErrors(
        energy(row, "error_energy"),
        energy(row, "signal_energy"),
        senders,
        pilots - senders,
        new int[(int) number(row, "missed", senders)],
        new int[(int) number(row, "false_alarms", pilots == devices ? pilots - senders : pilots)],
        has(row, "wrong_delays") ? new int[(int) number(row, "wrong_delays", senders)] : null);
  }

  private double energy(Row row, String column) {
    // The file holds floats, which an estimate that blew up can exceed.
    return row.cell(header.indexOf(column)).equals("Infinity")
        ? Float.MAX_VALUE
        : number(row, column, Double.MAX_VALUE);
  }

  private int packets(Row row, String column) {
    return (int) number(row, column, Integer.MAX_VALUE);
  }

  private double number(Row row, String column, double most) {
    String cell = row.cell(header.indexOf(column));
    TextNumber parsed = TextNumber.parse(cell);
    double number = parsed == null || parsed.complex() ? Double.NaN : parsed.real();
    if (cell.indexOf(',') >= 0) {
      number = TextNumber.exact(cell, decimalComma).map(BigDecimal::doubleValue).orElse(Double.NaN);
    }
    if (!(number >= 0 && number <= most)) {
      throw row.place().error(column + " cannot be " + Cells.quote(cell) + " in this run");
    }
    return number;
  }
}
