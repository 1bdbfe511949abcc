package dev.grantfree.io.table;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table in one pass. It holds back the first lines, its head, and finds the separator from
 * them. The caller finds its header in {@link #head}, and then takes the rows with {@link #read}.
 */
public final class TableReader {
  private static final int HEAD_LINES = 200;
  private static final int FEWEST_HEAD_LINES = 6;
  private static final int HEAD_CHARACTERS = 1 << 18;

  private final Lines lines;
  private final Deque<Line> heldBack = new ArrayDeque<>();
  private final Separator separator;

  /**
   * What differs between tables of matrices and of logs.
   *
   * @param maxLength the most characters in a row
   * @param isValue whether a cell is data, which no name or title would be
   * @param isKnownName whether a cell is a usual name for a column
   */
  public record Rules(
      int maxLength,
      Predicate<String> isValue,
      Predicate<String> isKnownName,
      boolean mayHaveOneColumn) {}

  private record Line(Place place, String text) {}

  /** The caller closes the text. */
  public TableReader(Path file, Reader text, Rules rules) throws IOException {
    lines = new Lines(file, text, rules.maxLength);
    long characters = 0;
    // A title and a header may both be long, but not endlessly so.
    for (int rows = 0;
        rows < HEAD_LINES
            && characters <= HEAD_CHARACTERS * (rows < FEWEST_HEAD_LINES ? 16L : 1L); ) {
      String line = lines.next();
      if (line == null) {
        break;
      }
      heldBack.add(new Line(lines.place(), line));
      characters += line.length() + 16L;
      rows += Lines.isComment(line) || StringUtils.containsOnly(line, ",;|\t\" ") ? 0 : 1;
    }
    separator = SeparatorGuess.of(file, heldBack.stream().map(Line::text).toList(), rules);
  }

  public Separator separator() {
    return separator;
  }

  /** The first rows and comments, line by line, so that one stray quote hides no other row. */
  public List<Row> head() {
    return heldBack.stream()
        .map(line -> row(line, separator.split(line.text)))
        .filter(row -> row.width() > 0)
        .toList();
  }

  /**
   * Gives the rows and comments from a line on, but no repeat of the header, as joined files have.
   */
  public void read(long firstLine, List<String> header, Consumer<Row> rows) throws IOException {
    heldBack.removeIf(line -> line.place.line() < firstLine);
    for (Line line = next(); line != null; line = next()) {
      List<String> cells = new ArrayList<>();
      if (!separator.split(line.text, cells) && !Lines.isComment(line.text)) {
        cells = splitWithNextLines(line);
      }
      if (!cells.isEmpty() && !cells.equals(header)) {
        rows.accept(row(line, cells));
      }
    }
  }

  /** A quoted cell may hold line breaks. */
  private List<String> splitWithNextLines(Line first) throws IOException {
    StringBuilder text = new StringBuilder(first.text);
    for (Line line = next(); line != null; line = next()) {
      lines.checkLength(text.length() + line.text.length(), first.place);
      text.append('\n').append(line.text);
      if (StringUtils.countMatches(line.text, '"') % 2 == 1) {
        break;
      }
    }
    List<String> cells = new ArrayList<>();
    if (!separator.split(text.toString(), cells)) {
      throw first.place.error("a quote is not closed, or text follows it");
    }
    return cells;
  }

  private @Nullable Line next() throws IOException {
    if (!heldBack.isEmpty()) {
      return heldBack.remove();
    }
    String text = lines.next();
    return text == null ? null : new Line(lines.place(), text);
  }

  private static Row row(Line line, List<String> cells) {
    if (cells.size() > Separator.MAX_CELLS) {
      throw line.place.error("past the limit of " + Separator.MAX_CELLS + " cells in a line");
    }
    return new Row(line.place, cells, Lines.isComment(line.text));
  }
}
