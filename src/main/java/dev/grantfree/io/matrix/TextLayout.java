package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.Counting;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/**
 * How a text matrix is laid out, as its first lines show. A line is passed over only if it cannot
 * be a row with a mistake in it; whatever is in doubt counts as a row, and is then refused.
 *
 * @param firstLine the number of the first line with values
 * @param margin empty cells at the start of every row
 * @param width the cells in a row, with margin and index
 * @param indexed whether the first cell after the margin names the row
 * @param headed whether a line above the values names the columns
 */
record TextLayout(
    Separator separator, long firstLine, int margin, int width, boolean indexed, boolean headed) {
  private static final int SAMPLE_LINES = 200;
  private static final int SAMPLE_CHARACTERS = 1 << 18;
  private static final int FEWEST_SAMPLE_LINES = 6;
  private static final Pattern COMMENT =
      Pattern.compile("\\s*(#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|%|//)");
  private static final Pattern INDEX_NAME =
      Pattern.compile("(?i)|index|idx|id|rows?|no\\.?|nr\\.?|unnamed: 0");

  private record Row(long line, List<String> cells) {
    long numbers() {
      return cells.stream().filter(TextLayout::isNumber).count();
    }

    int margin() {
      return (int) cells.stream().takeWhile(String::isEmpty).count();
    }

    String cell(int index) {
      return index < cells.size() ? cells.get(index) : "";
    }
  }

  static TextLayout of(Path file) throws IOException {
    Map<Long, String> sample = sample(file);
    Separator separator = SeparatorGuess.of(file, List.copyOf(sample.values()));
    List<Row> rows =
        sample.entrySet().stream()
            .map(line -> new Row(line.getKey(), separator.split(line.getValue())))
            .filter(row -> !row.cells.isEmpty())
            .toList();
    if (rows.stream().anyMatch(row -> row.cells.size() > Separator.MAX_CELLS)) {
      throw new BadInputException(
          file + ": past the limit of " + Separator.MAX_CELLS + " cells in a line");
    }
    List<Row> numeric = rows.stream().filter(row -> row.numbers() > 0).toList();
    if (numeric.isEmpty()) {
      String start =
          rows.isEmpty() ? "it is empty" : "it starts with " + quote(rows.get(0).cell(0));
      throw new BadInputException(file + ": no matrix of numbers; " + start);
    }
    TextLayout layout = arrange(separator, rows, numeric);
    layout.refuseEmptyLastColumn(file, rows);
    return layout;
  }

  /** Empty cells at a row's end are padding, unless the header names them. */
  private void refuseEmptyLastColumn(Path file, List<Row> rows) {
    for (Row row : rows) {
      if (row.line == firstLine - 1
          && row.cells.size() > width
          && width > 1
          && separator != Separator.SPACES) {
        throw new BadInputException(
            file
                + ", line "
                + row.line
                + ": the column "
                + quote(row.cell(width))
                + " has no values");
      }
    }
  }

  static boolean isComment(String line) {
    return COMMENT.matcher(line).lookingAt();
  }

  static String quote(String cell) {
    return '"' + StringUtils.abbreviate(cell, 40).replaceAll("\\p{Cntrl}", " ") + '"';
  }

  private static TextLayout arrange(Separator separator, List<Row> rows, List<Row> numeric) {
    int width = commonestWidth(numeric);
    List<Row> full = numeric.stream().filter(row -> row.cells.size() == width).toList();
    int margin = full.stream().mapToInt(Row::margin).min().orElse(0);
    boolean labelled =
        full.stream().noneMatch(row -> isNumber(row.cell(margin)))
            && (full.size() > 1 || !startsLikeNumber(full.get(0).cell(margin)));
    int first = 0;
    while (first < rows.size() - 1 && isAboveValues(rows.get(first), margin, width, labelled)) {
      first++;
    }
    Optional<Row> header =
        Optional.ofNullable(first == 0 ? null : rows.get(first - 1))
            .filter(
                row -> row.cells.size() == width || (width > 2 && row.cells.size() == width - 1));
    List<Row> values = rows.subList(first, rows.size());
    boolean indexed =
        labelled
            || (width > margin + 1
                && header
                    .filter(row -> leavesRoomForIndex(row, margin, width, values))
                    .isPresent());
    return new TextLayout(
        separator, rows.get(first).line, margin, width, indexed, header.isPresent());
  }

  /** Whether the row is a title or a header. */
  private static boolean isAboveValues(Row row, int margin, int width, boolean labelled) {
    List<String> cells = row.cells;
    String start = row.cell(row.margin());
    if (row.numbers() == 0) {
      return width > 1 || !startsLikeNumber(start);
    }
    // pandas numbers the columns, and leaves the corner above its index empty.
    if (cells.size() == width
        && width > margin + 1
        && INDEX_NAME.matcher(row.cell(margin)).matches()
        && Counting.counts(cells.subList(margin + 1, width))) {
      return true;
    }
    boolean mostlyWords = 2 * row.numbers() < cells.size() - row.margin();
    boolean otherShape = cells.size() != width && !startsLikeNumber(start);
    return !isNumber(start) && (mostlyWords || (otherShape && !labelled));
  }

  /** R writes no cell at all above its row names, which count from 1. */
  private static boolean leavesRoomForIndex(Row header, int margin, int width, List<Row> values) {
    return header.cells.size() == width
        ? INDEX_NAME.matcher(header.cell(margin)).matches()
        : values.size() > 1 && Counting.counts(values.stream().map(r -> r.cell(margin)).toList());
  }

  private static int commonestWidth(List<Row> rows) {
    Map<Integer, Long> counts =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.cells.size(), Collectors.summingLong(Row::numbers)));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .orElseThrow()
        .getKey();
  }

  private static boolean isNumber(String cell) {
    return TextNumber.parse(cell) != null;
  }

  private static boolean startsLikeNumber(String cell) {
    return cell.matches("[+-]?\\.?\\d.*");
  }

  private static Map<Long, String> sample(Path file) throws IOException {
    Map<Long, String> sample = new TreeMap<>();
    try (TextLines lines = new TextLines(file)) {
      long characters = 0;
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (!isComment(line)) {
          sample.put(lines.number(), line);
          characters += line.length();
        }
        // A title and a header may both be long, but not endlessly so.
        long room =
            sample.size() < FEWEST_SAMPLE_LINES ? 16 * SAMPLE_CHARACTERS : SAMPLE_CHARACTERS;
        boolean enough = characters > room;
        if (enough || sample.size() == SAMPLE_LINES) {
          break;
        }
      }
    }
    return sample;
  }
}
