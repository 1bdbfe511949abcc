package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** What lies between a table's cells, in the order in which they are tried. */
enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  BAR('|'),
  COMMA(','),
  SPACES(' ');

  /** A word, a quoted or bracketed text, or a time of day with its AM, PM or zone. */
  private static final Pattern WORD =
      Pattern.compile(
          "\"([^\"]*)\"|\\[[^\\]]{1,60}]|\\S{1,20}:\\d\\d(?:[.,]\\d+)?(?: [AaPp][Mm]\\b)?(?: (?:UTC|GMT|[+-]\\d\\d:\\d\\d|[+-][01]\\d[034][05])\\b)?(?!\\S)|\\S+");

  private final char character;

  Separator(char character) {
    this.character = character;
  }

  /** Gives {@code rows} each row that is not empty, with the line that it starts on. */
  void split(Path file, Reader text, ObjLongConsumer<List<String>> rows) throws IOException {
    BoundedReader bounded = new BoundedReader(text, file);
    if (this == SPACES) {
      splitAtSpaces(bounded, rows);
      return;
    }
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(character)
            .setIgnoreSurroundingSpaces(true)
            .setIgnoreEmptyLines(false)
            .get();
    long line = 1;
    try (CSVParser parser = format.parse(bounded)) {
      for (CSVRecord record : parser) {
        bounded.recordEndedAt(parser.getCurrentLineNumber(), !offer(record.values(), line, rows));
        line = parser.getCurrentLineNumber() + 1;
      }
    } catch (UncheckedIOException e) {
      throw new BadInputException(
          file + ", line " + line + ": a quote is not closed, or text follows it", e);
    }
  }

  /** The cells of one line; empty if it has none, or a quote that it does not close. */
  Optional<List<String>> splitLine(String line) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    try {
      split(Path.of(""), new StringReader(line), (cells, number) -> rows.add(cells));
    } catch (BadInputException e) {
      return Optional.empty();
    }
    return rows.stream().findFirst();
  }

  private static void splitAtSpaces(BoundedReader text, ObjLongConsumer<List<String>> rows)
      throws IOException {
    BufferedReader lines = new BufferedReader(text);
    long number = 1;
    for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {

      String[] words =
          WORD.matcher(Cells.clean(line))
              .results()
              .map(word -> Objects.requireNonNullElse(word.group(1), word.group()))
              .toArray(String[]::new);
      text.recordEndedAt(number, !offer(words, number, rows));
    }
  }

  /** False if the row is empty. */
  private static boolean offer(String[] cells, long line, ObjLongConsumer<List<String>> rows) {
    int width = 0;
    for (int i = 0; i < cells.length; i++) {
      cells[i] = Cells.clean(cells[i]);
      width = cells[i].isEmpty() ? width : i + 1;
    }
    if (width > 0) {
      rows.accept(Arrays.asList(cells).subList(0, width), line);
    }
    return width > 0;
  }
}
