package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.Counting;
import dev.grantfree.io.matrix.TextNumber.Mark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a matrix from CSV or white-space text. */
final class TextMatrixReader {
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

  private final Path file;
  private final TextLayout layout;
  private final int firstCell;
  private final int columns;

  /** Each row's real parts and then, if it has any, its imaginary parts. */
  private final List<double[]> rows = new ArrayList<>();

  private final Set<Mark> marks = EnumSet.noneOf(Mark.class);
  private final Counting firstColumn = new Counting();
  private Counting firstRow = new Counting();
  private boolean commasMayGroup = true;
  private boolean complex;

  private TextMatrixReader(Path file, TextLayout layout) {
    this.file = file;
    this.layout = layout;
    this.firstCell = layout.margin() + (layout.indexed() ? 1 : 0);
    this.columns = layout.width() - firstCell;
  }

  static NumericArray read(Path file, Consumer<String> notices) throws IOException {
    TextMatrixReader reader = new TextMatrixReader(file, TextLayout.of(file));
    try (TextLines lines = new TextLines(file)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (lines.number() >= reader.layout.firstLine() && !TextLayout.isComment(line)) {
          reader.addRow(reader.layout.separator().split(line), lines);
        }
      }
    }
    return reader.finish(notices);
  }

  private void addRow(List<String> cells, TextLines lines) {
    if (cells.isEmpty()) {
      return;
    }
    if (cells.size() != layout.width()
        || !cells.subList(0, layout.margin()).stream().allMatch(String::isEmpty)) {
      throw lines.error(
          String.format(
              "%s cells, starting with %s, where other rows have %s",
              cells.size(), TextLayout.quote(cells.get(0)), layout.width()));
    }
    if (rows.isEmpty()) {
      firstRow = Counting.of(cells.subList(firstCell, cells.size()));
    }
    firstColumn.add(cells.get(firstCell));
    double[] row = new double[columns];
    for (int column = 0; column < columns; column++) {
      TextNumber number = number(cells.get(firstCell + column), firstCell + column + 1, lines);
      row[column] = number.real();
      if (number.complex()) {
        row = row.length == columns ? Arrays.copyOf(row, 2 * columns) : row;
        row[columns + column] = number.imaginary();
        complex = true;
      }
    }
    rows.add(row);
    // A row's array costs three words besides its values, and the result as much as the values.
    long bytes = rows.size() * (24 + 16L * row.length);
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw NumericArray.tooLarge(file + " up to line " + lines.number(), bytes);
    }
  }

  private TextNumber number(String cell, int place, TextLines lines) {
    TextNumber number = TextNumber.parse(cell);
    if (number == null) {
      String cause =
          cell.isEmpty() ? " is empty" : ", " + TextLayout.quote(cell) + ", is no number";
      throw lines.error("cell " + place + cause);
    }
    if (!Double.isFinite(number.real()) || !Double.isFinite(number.imaginary())) {
      throw lines.error("cell " + place + ", " + TextLayout.quote(cell) + ", is NaN or infinite");
    }
    if (marks.add(number.mark()) && marks.contains(Mark.POINT) && marks.contains(Mark.COMMA)) {
      throw lines.error(
          "at "
              + TextLayout.quote(cell)
              + " the file mixes decimal points and commas; save it without thousands separators");
    }
    if (commasMayGroup && number.mark() == Mark.COMMA) {
      commasMayGroup = THOUSANDS.matcher(cell).matches();
    }
    return number;
  }

  private NumericArray finish(Consumer<String> notices) {
    if (marks.contains(Mark.COMMA) && commasMayGroup && layout.separator() != Separator.SEMICOLON) {
      throw new BadInputException(
          file
              + ": commas as in 1,234 may mark decimals or thousands; save the file with decimal"
              + " points and no thousands separators");
    }
    int top = !layout.headed() && rows.size() > 1 && isLabels(firstRow, "row") ? 1 : 0;
    int left = !layout.indexed() && columns > 1 && isLabels(firstColumn, "column") ? 1 : 0;
    if (layout.headed() || top > 0) {
      notices.accept(file + ": skipped the header");
    }
    if (layout.indexed() || left > 0) {
      notices.accept(file + ": skipped the first column, an index");
    }
    int height = rows.size() - top;
    NumericArray array = NumericArray.zeros(file.toString(), complex, height, columns - left);
    for (int i = 0; i < height; i++) {
      double[] row = rows.get(top + i);
      for (int column = left; column < columns; column++) {
        array.real()[(column - left) * height + i] = row[column];
        if (row.length > columns) {
          array.imaginary()[(column - left) * height + i] = row[columns + column];
        }
      }
    }
    return array;
  }

  private boolean isLabels(Counting counting, String line) {
    Counting.Verdict verdict =
        counting.verdict(complex || marks.contains(Mark.POINT) || marks.contains(Mark.COMMA));
    if (verdict == Counting.Verdict.AMBIGUOUS) {
      throw new BadInputException(
          String.format(
              "%s: the first %s counts 1, 2, 3, and may be labels or values. Remove it, or write"
                  + " its first value as 1.0",
              file, line));
    }
    return verdict == Counting.Verdict.LABELS;
  }
}
