package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.IndexSequence;
import dev.grantfree.io.table.Row;
import dev.grantfree.io.table.Separator;
import dev.grantfree.io.table.TableReader;
import dev.grantfree.io.table.TextNumber;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * How a text matrix is laid out, as its first lines show. A line is passed over only if it cannot
 * be a row with a mistake in it; whatever is in doubt counts as a row, and is then refused.
 *
 * @param firstLine the number of the first line with values
 * @param margin empty cells at the start of every row
 * @param width the cells in a row, with margin and index
 * @param indexed whether the first cell after the margin names the row
 * @param header the names above the values, or empty
 */
record MatrixLayout(long firstLine, int margin, int width, boolean indexed, List<String> header) {
  private static final Pattern INDEX_NAME =
      Pattern.compile("(?i)|index|idx|id|rows?|no\\.?|nr\\.?|unnamed: 0");

  static MatrixLayout of(Path file, TableReader table) {
    List<Row> rows = table.head().stream().filter(row -> !row.comment()).toList();
    List<Row> numeric = rows.stream().filter(row -> numbers(row) > 0).toList();
    if (numeric.isEmpty()) {
      String start =
          rows.isEmpty() ? "it is empty" : "it starts with " + Cells.quote(rows.get(0).cell(0));
      throw new BadInputException(file + ": no matrix of numbers; " + start);
    }
    MatrixLayout layout = arrange(rows, numeric);
    if (layout.width > 1 && table.separator() != Separator.SPACES) {
      layout.refuseEmptyLastColumn(rows);
    }
    return layout;
  }

  boolean headed() {
    return !header.isEmpty();
  }

  /** Empty cells at a row's end are padding, unless the header names them. */
  private void refuseEmptyLastColumn(List<Row> rows) {
    for (Row row : rows) {
      if (row.line() == firstLine - 1 && row.width() > width) {
        throw row.place().error("the column " + Cells.quote(row.cell(width)) + " has no values");
      }
    }
  }

  private static MatrixLayout arrange(List<Row> rows, List<Row> numeric) {
    int width = commonestWidth(numeric);
    List<Row> full = numeric.stream().filter(row -> row.width() == width).toList();
    int margin = full.stream().mapToInt(Row::margin).min().orElse(0);
    boolean labelled =
        full.stream().noneMatch(row -> TextNumber.isNumber(row.cell(margin)))
            && (full.size() > 1 || !startsLikeNumber(full.get(0).cell(margin)));
    int first = 0;
    while (first < rows.size() - 1 && isAboveValues(rows.get(first), margin, width, labelled)) {
      first++;
    }
    Optional<Row> header =
        Optional.ofNullable(first == 0 ? null : rows.get(first - 1))
            .filter(row -> row.width() == width || (width > 2 && row.width() == width - 1));
    List<Row> values = rows.subList(first, rows.size());
    boolean indexed =
        labelled
            || (width > margin + 1
                && header.isPresent()
                && leavesRoomForIndex(header.get(), margin, width, values));
    return new MatrixLayout(
        rows.get(first).line(), margin, width, indexed, header.map(Row::cells).orElse(List.of()));
  }

  /** Whether the row is a title or a header. */
  private static boolean isAboveValues(Row row, int margin, int width, boolean labelled) {
    List<String> cells = row.cells();
    String start = row.cell(row.margin());
    if (numbers(row) == 0) {
      return width > 1 || !startsLikeNumber(start);
    }
    // pandas numbers the columns, and leaves the corner above its index empty.
    if (cells.size() == width
        && width > margin + 1
        && INDEX_NAME.matcher(row.cell(margin)).matches()
        && IndexSequence.matches(cells.subList(margin + 1, width))) {
      return true;
    }
    boolean mostlyWords = 2 * numbers(row) < cells.size() - row.margin();
    boolean otherShape = cells.size() != width && !startsLikeNumber(start);
    return !TextNumber.isNumber(start) && (mostlyWords || (otherShape && !labelled));
  }

  /** R writes no cell at all above its row names, which count from 1. */
  private static boolean leavesRoomForIndex(Row header, int margin, int width, List<Row> values) {
    return header.width() == width
        ? INDEX_NAME.matcher(header.cell(margin)).matches()
        : values.size() > 1
            && IndexSequence.matches(values.stream().map(r -> r.cell(margin)).toList());
  }

  private static int commonestWidth(List<Row> rows) {
    Map<Integer, Long> counts =
        rows.stream()
            .collect(
                Collectors.groupingBy(Row::width, Collectors.summingLong(MatrixLayout::numbers)));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .orElseThrow()
        .getKey();
  }

  private static long numbers(Row row) {
    return row.count(TextNumber::isNumber);
  }

  private static boolean startsLikeNumber(String cell) {
    return cell.matches("[+-]?\\.?\\d.*");
  }
}
