package dev.grantfree.io.matrix;

import dev.grantfree.io.TextFiles;
import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.Lines;
import dev.grantfree.io.table.Separator;
import dev.grantfree.io.table.TextNumber;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads what Octave's {@code save} writes by default, even into a file called {@code .mat}: for
 * each variable some lines such as {@code # rows: 3}, and then its values.
 */
final class OctaveTextReader {
  private static final Pattern SIGNATURE = Pattern.compile("(?m)^# name: .*\\R# type: ");
  private static final Pattern KEY = Pattern.compile("# (\\w+): (.*)");
  private static final Pattern NUMERIC =
      Pattern.compile(
          "(global )?(sparse |float |u?int\\d+ )?(complex |bool )?(diagonal )?(matrix|scalar)");

  private final Lines lines;
  private final Deque<String> pending = new ArrayDeque<>();

  private OctaveTextReader(Lines lines) {
    this.lines = lines;
  }

  static boolean recognises(String head) {
    return SIGNATURE.matcher(head).find();
  }

  static List<Variable> variables(Path file) throws IOException {
    List<Variable> variables = new ArrayList<>();
    Map<String, String> keys = new HashMap<>();
    try (Reader text = TextFiles.open(file)) {
      Lines lines = new Lines(file, text, TextMatrixReader.MAX_LINE);
      for (String line = lines.next(); line != null; line = lines.next()) {
        Matcher key = KEY.matcher(line);
        if (key.matches()) {
          if (key.group(1).equals("name")) {
            keys.clear();
          }
          keys.put(key.group(1), key.group(2).strip());
        } else if (keys.containsKey("name")) {
          variables.add(variable(file, Map.copyOf(keys), line, lines));
          keys.clear();
        }
        Variable.checkLimits(file, variables.size() + keys.size(), 0);
      }
    }
    return variables;
  }

  /** Describes the variable whose first line after the keys is {@code line}. */
  private static Variable variable(Path file, Map<String, String> keys, String line, Lines lines) {
    String name = keys.getOrDefault("name", "");
    String type = keys.getOrDefault("type", "");
    if (!NUMERIC.matcher(type).matches()) {
      return Variable.other(name, "Octave's type \"" + type + "\"");
    }
    boolean shapeLine = keys.containsKey("ndims");
    String lengths =
        shapeLine ? line : keys.getOrDefault("rows", "1") + " " + keys.getOrDefault("columns", "1");
    int[] shape =
        Separator.SPACES.split(lengths).stream().mapToInt(cell -> count(cell, lines)).toArray();
    int stored = count(keys.getOrDefault("nnz", "0"), lines);
    long linesBefore = lines.place().line() - (shapeLine ? 0 : 1);
    return Variable.numeric(
        name,
        shape,
        label -> {
          try (Reader text = TextFiles.open(file)) {
            NumericArray array = NumericArray.zeros(label, type.contains("complex"), shape);
            OctaveTextReader reader =
                new OctaveTextReader(new Lines(file, text, TextMatrixReader.MAX_LINE));
            reader.skipLines(linesBefore);
            reader.fill(array, type, shapeLine, stored);
            return array;
          }
        });
  }

  private void skipLines(long count) throws IOException {
    String line = "";
    while (line != null && lines.place().line() <= count) {
      line = lines.next();
    }
    pending.addAll(Separator.SPACES.split(line == null ? "" : line));
  }

  private void fill(NumericArray array, String type, boolean columnOrder, int stored)
      throws IOException {
    int rows = array.length(0);
    if (type.contains("sparse")) {
      for (int k = 0; k < stored; k++) {
        int row = count(nextCell(), lines) - 1;
        int column = count(nextCell(), lines) - 1;
        if (row < 0 || row >= rows || column < 0 || column >= array.length(1)) {
          throw lines.place().error("the entry lies outside the matrix");
        }
        set(array, column * rows + row);
      }
    } else if (type.contains("diagonal")) {
      for (int k = 0; k < Math.min(rows, array.length(1)); k++) {
        set(array, k * rows + k);
      }
    } else {
      RowOrder rowOrder = new RowOrder(array.shape());
      for (int k = 0; k < array.size(); k++) {
        set(array, columnOrder ? k : rowOrder.next());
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
      pending.addAll(Separator.SPACES.split(line));
    }
    return pending.remove();
  }

  private static int count(String cell, Lines lines) {
    if (!cell.matches("\\d{1,9}")) {
      throw lines.place().error(Cells.quote(cell) + " is no count or index");
    }
    return Integer.parseInt(cell);
  }
}
