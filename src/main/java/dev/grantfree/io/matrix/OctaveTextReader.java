package dev.grantfree.io.matrix;

import dev.grantfree.io.InputFiles;
import dev.grantfree.io.TextFiles;
import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.Lines;
import dev.grantfree.io.table.Separator;
import dev.grantfree.io.table.TextNumber;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.commons.lang3.ArrayUtils;

/** Reads the values of one matrix that {@link OctaveTextVariables} has found. */
final class OctaveTextReader {
  private static final int HEAD = 4096;

  private final Lines lines;
  private final Deque<String> pending = new ArrayDeque<>();

  private OctaveTextReader(Lines lines) {
    this.lines = lines;
  }

  /**
   * How a matrix is stored.
   *
   * @param type Octave's name for it, such as {@code sparse complex matrix}
   * @param stored how many entries a sparse matrix lists
   */
  record Storage(String type, int[] shape, boolean columnOrder, int stored, long firstLine) {}

  /** Gives a character for each byte, as Octave counts the length of text in bytes. */
  static Reader open(Path file) throws IOException {
    try (InputStream in = InputFiles.open(file)) {
      if (!ArrayUtils.contains(in.readNBytes(HEAD), (byte) '\n')) {
        return TextFiles.open(file); // An editor has changed the line ends.
      }
    }
    return new InputStreamReader(InputFiles.open(file), StandardCharsets.ISO_8859_1);
  }

  static NumericArray read(Path file, String label, Storage storage) throws IOException {
    NumericArray array = zeros(file, label, storage);
    try (Reader text = open(file)) {
      Lines lines = new Lines(file, text, TextMatrixReader.MAX_LINE);
      while (lines.place().line() + 1 < storage.firstLine) {
        lines.nextEvenIfBlank();
      }
      new OctaveTextReader(lines).fill(array, storage);
      return array;
    }
  }

  private static NumericArray zeros(Path file, String label, Storage storage) throws IOException {
    boolean complex = storage.type.contains("complex");
    if (storage.type.contains("sparse") || storage.type.contains("diagonal")) {
      return SparseEntries.zeros(label, complex, storage.shape);
    }
    NumberStream.checkFileCanHold(label, storage.shape, 1, NumberStream.mostBytes(file));
    return NumericArray.zeros(label, complex, storage.shape);
  }

  private void fill(NumericArray array, Storage storage) throws IOException {
    int rows = array.length(0);
    if (storage.type.contains("sparse")) {
      for (int k = 0; k < storage.stored; k++) {
        int row = count(nextCell(), lines) - 1;
        int column = count(nextCell(), lines) - 1;
        if (row < 0 || row >= rows || column < 0 || column >= array.length(1)) {
          throw lines.place().error("the entry lies outside the matrix");
        }
        set(array, column * rows + row);
      }
    } else if (storage.type.contains("diagonal")) {
      for (int k = 0; k < Math.min(rows, array.length(1)); k++) {
        set(array, k * rows + k);
      }
    } else {
      RowOrder rowOrder = new RowOrder(array.shape());
      for (int k = 0; k < array.size(); k++) {
        set(array, storage.columnOrder ? k : rowOrder.next());
      }
    }
  }

  private void set(NumericArray array, int position) throws IOException {
    String cell = nextCell();
    TextNumber number = TextNumber.parse(cell);
    if (number == null) {
      throw lines.place().error(Cells.quote(cell) + " is no number");
    }
    array.real()[position] = number.real();
    if (array.complex()) {
      array.imaginary()[position] = number.imaginary();
    }
  }

  private String nextCell() throws IOException {
    while (pending.isEmpty()) {
      String line = lines.next();
      if (line == null || line.startsWith("#")) {
        throw lines
            .place()
            .error("the matrix ends before it has all the values that its header promises");
      }
      pending.addAll(Separator.SPACES.split(line.strip()));
    }
    return pending.remove();
  }

  static int count(String cell, Lines lines) {
    if (!cell.matches("\\d{1,9}")) {
      throw lines.place().error(Cells.quote(cell) + " is no count or index");
    }
    return Integer.parseInt(cell);
  }
}
