package dev.grantfree.io.log;

import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.table.IndexSequence;
import dev.grantfree.io.table.Row;
import dev.grantfree.io.table.Separator;
import dev.grantfree.io.table.TableReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Turns a table's rows into records, by the header that its first rows show.
 *
 * @param header empty if there is none
 * @param firstLine the first line below the title, header and units
 */
record LogTable(Separator separator, List<String> header, List<String> names, long firstLine) {
  private static final int CELLS_JUDGED = 500;
  private static final TableReader.Rules LOG =
      new TableReader.Rules(LogRecord.MAX_LENGTH, LogTable::isValue, LogTable::isKnownName, false);
  private static final Pattern UNIT = Pattern.compile("[\\[(]?(s|ms|us|μs|ns)[\\])]?");

  static void read(Path file, Reader text, LogReader reader) throws IOException {
    TableReader table = new TableReader(file, text, LOG);
    LogTable layout = of(table.separator(), table.head());
    table.read(layout.firstLine, layout.header, row -> layout.take(row, reader));
  }

  private void take(Row row, LogReader reader) {
    if (row.comment() && !(isData(row) && row.width() == names.size())) {
      return;
    }
    boolean tooWide = row.width() > names.size();
    if (tooWide && separator != Separator.SPACES && !header.isEmpty()) {
      reader.skip("it has more cells than the header", row.place());
      return;
    }
    List<String> values =
        tooWide && separator == Separator.SPACES ? joinDateAndClock(row.cells()) : row.cells();
    reader.accept(new LogRecord(row.place(), names, values, separator == Separator.SEMICOLON, ""));
  }

  private static LogTable of(Separator separator, List<Row> head) {
    List<Row> data = head.stream().filter(LogTable::isData).toList();
    int width =
        data.stream().mapToInt(Row::width).sorted().skip(data.size() / 2).findFirst().orElse(0);
    Optional<Row> header = header(head, data, width);
    if (header.isEmpty()) {
      int widest = head.stream().mapToInt(Row::width).max().orElse(0);
      return new LogTable(separator, List.of(), uniqueNames(Collections.nCopies(widest, "")), 0);
    }
    List<String> names = new ArrayList<>(header.get().cells());
    names.set(0, names.get(0).replaceFirst("^[#%/]+\\s*", ""));
    if (separator == Separator.SPACES) {
      names = spacedNames(names);
    }
    if (names.size() == width - 1
        && IndexSequence.matches(data.stream().map(row -> row.cell(0)).toList())) {
      // R writes row numbers, and no name above them.
      names.add(0, "");
    }
    long lastHeadLine = header.get().line();
    int below = head.indexOf(header.get()) + 1;
    if (below < head.size() && addUnits(names, head.get(below))) {
      lastHeadLine = head.get(below).line();
    }
    return new LogTable(separator, header.get().cells(), uniqueNames(names), lastHeadLine + 1);
  }

  /** Export details above a header can look like data, so a row of known names may come later. */
  private static Optional<Row> header(List<Row> head, List<Row> data, int width) {
    long firstData =
        data.stream()
            .filter(row -> row.width() >= width)
            .mapToLong(Row::line)
            .findFirst()
            .orElse(Long.MAX_VALUE);
    return head.stream()
        .filter(row -> row.filled() > 1 && row.count(LogTable::isValue) == 0)
        .filter(row -> knownNames(row) > 1 || (row.line() < firstData && row.filled() >= width - 2))
        .min(
            Comparator.<Row, Boolean>comparing(row -> knownNames(row) == 0)
                .thenComparingLong(row -> Math.abs(row.filled() - width))
                .thenComparingLong(row -> -knownNames(row)));
  }

  /** Where spaces separate, a leading # is no name, and a unit belongs to the name before it. */
  private static List<String> spacedNames(List<String> words) {
    List<String> names = new ArrayList<>();
    for (String word : words) {
      if (!names.isEmpty() && (word.startsWith("(") || word.startsWith("["))) {
        names.add(names.remove(names.size() - 1) + " " + word);
      } else if (!word.isEmpty()) {
        names.add(word);
      }
    }
    return names;
  }

  private static boolean addUnits(List<String> names, Row below) {
    boolean found = false;
    for (int i = 0; i < Math.min(names.size(), below.width()) && !isData(below); i++) {
      Matcher unit = UNIT.matcher(below.cells().get(i));
      if (unit.matches()) {
        names.set(i, names.get(i) + " (" + unit.group(1) + ")");
        found = true;
      }
    }
    return found;
  }

  /** A column with no name, or with another's, goes by its number. */
  private static List<String> uniqueNames(List<String> names) {
    Set<String> seen = new HashSet<>(Set.of(""));
    return IntStream.range(0, names.size())
        .mapToObj(i -> seen.add(names.get(i)) ? names.get(i) : Integer.toString(i + 1))
        .toList();
  }

  /** For a header that has one name for "2024-03-01 10:00:00". */
  private static List<String> joinDateAndClock(List<String> words) {
    List<String> cells = new ArrayList<>(words);
    for (int i = 0; i + 1 < cells.size(); i++) {
      if (TimeShape.of(cells.get(i)) == TimeShape.DATE
          && TimeShape.of(cells.get(i + 1)) == TimeShape.CLOCK) {
        cells.set(i, cells.get(i) + " " + cells.remove(i + 1));
      }
    }
    return cells;
  }

  /** A row that starts like #12 may name a device; any other comment is no data. */
  private static boolean isData(Row row) {
    return row.width() > 1
        && (!row.comment() || row.cell(0).matches("#\\w+"))
        && row.cells().stream().anyMatch(LogTable::isValue);
  }

  private static long knownNames(Row row) {
    return row.cells().stream().limit(CELLS_JUDGED).filter(LogTable::isKnownName).count();
  }

  private static boolean isValue(String cell) {
    return TimeShape.of(cell) != TimeShape.TEXT;
  }

  private static boolean isKnownName(String cell) {
    return FieldNames.isTime(cell) || FieldNames.isDevice(cell);
  }
}
