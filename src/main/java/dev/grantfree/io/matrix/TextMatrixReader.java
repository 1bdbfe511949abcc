package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.TextFiles;
import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.IndexSequence;
import dev.grantfree.io.table.Row;
import dev.grantfree.io.table.Separator;
import dev.grantfree.io.table.TableReader;
import dev.grantfree.io.table.TextNumber;
import dev.grantfree.io.table.TextNumber.DecimalMark;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Reads a matrix from CSV or white-space text. */
final class TextMatrixReader {
  /** The most characters in a line. */
  static final int MAX_LINE = 32 << 20;

  private static final TableReader.Rules MATRIX =
      new TableReader.Rules(MAX_LINE, TextNumber::isNumber, name -> false, true);

  private final Path file;
  private final MatrixLayout layout;
  private final int firstCell;
  private final int columns;

  /** Each row's real parts and then, if it has any, its imaginary parts. */
  private final List<double[]> rows = new ArrayList<>();

  private final Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);
  private final IndexSequence firstColumn = new IndexSequence();
  private IndexSequence firstRow = new IndexSequence();
  private boolean commasMayGroup = true;
  private boolean complex;

  private TextMatrixReader(Path file, MatrixLayout layout) {
    this.file = file;
    this.layout = layout;
    this.firstCell = layout.margin() + (layout.indexed() ? 1 : 0);
    this.columns = layout.width() - firstCell;
  }

  static NumericArray read(Path file, Consumer<String> notices) throws IOException {
    try (Reader text = TextFiles.open(file)) {
      TableReader table = new TableReader(file, text, MATRIX);
      MatrixLayout layout = MatrixLayout.of(file, table);
      TextMatrixReader reader = new TextMatrixReader(file, layout);
      table.read(layout.firstLine(), layout.header(), reader::addRow);
      return reader.finish(table.separator(), notices);
    }
  }

  private void addRow(Row written) {
    if (written.comment()) {
      return;
    }
    List<String> cells = written.cells();
    if (cells.size() != layout.width()
        || (layout.margin() > 0 && written.margin() < layout.margin())) {
      String cause = "%s cells, starting with %s, where other rows have %s";
      throw written
          .place()
          .error(cause.formatted(cells.size(), Cells.quote(cells.get(0)), layout.width()));
    }
    if (rows.isEmpty()) {
      firstRow = IndexSequence.of(cells.subList(firstCell, cells.size()));
    }
    firstColumn.add(cells.get(firstCell));
    double[] row = new double[columns];
    for (int column = 0; column < columns; column++) {
      TextNumber number = number(written, firstCell + column);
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
      throw NumericArray.tooLarge(file + " up to line " + written.line(), bytes);
    }
  }

  private TextNumber number(Row row, int index) {
    String cell = row.cell(index);
    TextNumber number = TextNumber.parse(cell);
    if (number == null) {
      String cause = cell.isEmpty() ? " is empty" : ", " + Cells.quote(cell) + ", is no number";
      throw row.place().error("cell " + (index + 1) + cause);
    }
    if (!Double.isFinite(number.real()) || !Double.isFinite(number.imaginary())) {
      throw row.place()
          .error("cell " + (index + 1) + ", " + Cells.quote(cell) + ", is NaN or infinite");
    }
    if (marks.add(number.mark())
        && marks.contains(DecimalMark.POINT)
        && marks.contains(DecimalMark.COMMA)) {
      String cause =
          "the file mixes decimal points and commas; save it without thousands separators";
      throw row.place().error("at " + Cells.quote(cell) + " " + cause);
    }
    if (commasMayGroup && number.mark() == DecimalMark.COMMA) {
      commasMayGroup = TextNumber.hasDoubtfulComma(cell);
    }
    return number;
  }

  private NumericArray finish(Separator separator, Consumer<String> notices) {
    if (marks.contains(DecimalMark.COMMA) && commasMayGroup && separator != Separator.SEMICOLON) {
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

  private boolean isLabels(IndexSequence sequence, String line) {
    IndexSequence.Meaning meaning =
        sequence.meaning(
            complex || marks.contains(DecimalMark.POINT) || marks.contains(DecimalMark.COMMA));
    if (meaning == IndexSequence.Meaning.AMBIGUOUS) {
      throw BadInputException.formatted(
          "%s: the first %s counts 1, 2, 3, and may be labels or values. Remove it, or write"
              + " its first value as 1.0",
          file, line);
    }
    return meaning == IndexSequence.Meaning.LABELS;
  }
}
