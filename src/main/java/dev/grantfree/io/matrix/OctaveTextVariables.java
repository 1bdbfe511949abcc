package dev.grantfree.io.matrix;

import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.Lines;
import dev.grantfree.io.table.Separator;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Lists what Octave's {@code save} writes by default, even into a file called {@code .mat}. Each
 * entry is some lines such as {@code # rows: 3}, and then its values. The members of a struct, cell
 * or function handle follow it as entries too, and only their count tells them from variables.
 */
final class OctaveTextVariables {
  private static final Pattern SIGNATURE = Pattern.compile("(?m)^# name: .*\\R# type: ");
  private static final Pattern KEY =
      Pattern.compile("# (name|type|ndims|rows|columns|nnz|length): (.*)", Pattern.DOTALL);
  private static final Pattern NUMERIC =
      Pattern.compile(
          "bool|(sparse |float |u?int\\d+ )?(complex |bool )?(diagonal )?(matrix|scalar)");
  private static final int MAX_NAME = 255;

  private final Path file;
  private final Lines lines;
  private final List<Variable> variables = new ArrayList<>();

  /** The name of the entry that comes next; null at the end. */
  private @Nullable String nextName;

  /** An entry's keys, and its first other line, which is the shape if there is an "ndims". */
  private static final class EntryHeader {
    final Map<String, String> keys = new HashMap<>();
    String firstLine = "";
    long firstLineNumber;

    String type() {
      return keys.getOrDefault("type", "").replaceFirst("^global ", "");
    }

    boolean isText() {
      return type().endsWith("string");
    }

    boolean hasShapeLine() {
      return keys.containsKey("ndims");
    }
  }

  private OctaveTextVariables(Path file, Lines lines) {
    this.file = file;
    this.lines = lines;
  }

  static boolean recognises(String head) {
    return SIGNATURE.matcher(head).find();
  }

  static List<Variable> of(Path file) throws IOException {
    try (Reader text = OctaveTextReader.open(file)) {
      OctaveTextVariables listing =
          new OctaveTextVariables(file, new Lines(file, text, TextMatrixReader.MAX_LINE));
      listing.readToNextName();
      listing.listEntries(Long.MAX_VALUE, "", 0);
      return listing.variables;
    }
  }

  /** Lists so many entries. With no {@code prefix} they cannot be named, and are passed over. */
  private void listEntries(long count, @Nullable String prefix, int nesting) throws IOException {
    for (long i = 0; i < count && nextName != null; i++) {
      Variable.checkLimits(file, variables.size(), nesting);
      String name = prefix + StringUtils.abbreviate(nextName, MAX_NAME);
      EntryHeader header = readToNextName();
      boolean struct = header.type().equals("scalar struct");
      if (prefix != null && !struct) {
        variables.add(variable(name, header));
      }
      listEntries(members(header), prefix != null && struct ? name + "." : null, nesting + 1);
    }
  }

  private EntryHeader readToNextName() throws IOException {
    EntryHeader header = new EntryHeader();
    nextName = null;
    for (String line = lines.next(); line != null; line = lines.next()) {
      Matcher key = KEY.matcher(line);
      if (!key.matches()) {
        noteValues(header, line);
      } else if (key.group(1).equals("name")) {
        nextName = key.group(2).strip();
        break;
      } else {
        header.keys.put(key.group(1), key.group(2).strip());
        if (header.isText() && key.group(1).equals("length")) {
          skipText(count(header, "length"));
        }
      }
    }
    return header;
  }

  private void noteValues(EntryHeader header, String line) throws IOException {
    if (header.firstLineNumber == 0 && !line.startsWith("#")) {
      header.firstLine = line;
      header.firstLineNumber = lines.place().line();
      if (header.isText() && header.hasShapeLine()) {
        skipText(size(header));
      }
    }
  }

  /** Text may hold lines that look like keys, so it is passed over by its length. */
  private void skipText(long bytes) throws IOException {
    long left = bytes;
    while (left > 0) {
      String line = lines.nextEvenIfBlank();
      left = line == null ? 0 : left - line.length() - 1;
    }
  }

  private long members(EntryHeader header) {
    return switch (header.type()) {
      case "scalar struct", "struct", "class" -> count(header, "length");
      case "cell" -> size(header);
      // The variables that it has captured, or a cell of the functions that it lies in.
      case "function handle" ->
          header.keys.containsKey("rows") ? size(header) : count(header, "length");
      default -> 0;
    };
  }

  private Variable variable(String name, EntryHeader header) {
    String type = header.type();
    if (!NUMERIC.matcher(type).matches()) {
      return Variable.other(name, "Octave's type " + Cells.quote(type));
    }
    int[] shape = shape(header);
    long firstLine =
        header.firstLineNumber == 0
            ? lines.place().line()
            : header.firstLineNumber + (header.hasShapeLine() ? 1 : 0);
    OctaveTextReader.Storage storage =
        new OctaveTextReader.Storage(
            type, shape, header.hasShapeLine(), count(header, "nnz"), firstLine);
    return Variable.numeric(name, shape, label -> OctaveTextReader.read(file, label, storage));
  }

  private int[] shape(EntryHeader header) {
    List<String> lengths =
        header.hasShapeLine()
            ? Separator.SPACES.split(header.firstLine.strip())
            : List.of(
                header.keys.getOrDefault("rows", "1"), header.keys.getOrDefault("columns", "1"));
    return lengths.stream().mapToInt(cell -> OctaveTextReader.count(cell, lines)).toArray();
  }

  private long size(EntryHeader header) {
    return (long) NumericArray.entries(shape(header));
  }

  private int count(EntryHeader header, String key) {
    return OctaveTextReader.count(header.keys.getOrDefault(key, "0"), lines);
  }
}
