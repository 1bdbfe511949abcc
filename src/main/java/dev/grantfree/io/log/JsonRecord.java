package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The plain values of one JSON object, by dotted path, and the object that it lies within. */
final class JsonRecord {
  private static final int MAX_FIELDS = 10_000;

  private final Path file;
  private final long line;
  private final @Nullable JsonRecord outer;
  private final List<String> names = new ArrayList<>();
  private final List<String> values = new ArrayList<>();
  private long characters;

  JsonRecord(Path file, long line) {
    this(file, line, null);
  }

  private JsonRecord(Path file, long line, @Nullable JsonRecord outer) {
    this.file = file;
    this.line = line;
    this.outer = outer;
    this.characters = outer == null ? 0 : outer.characters;
  }

  JsonRecord inner(long innerLine) {
    return new JsonRecord(file, innerLine, this);
  }

  void add(String name, String value) {
    characters += name.length() + value.length();
    if (characters > BoundedReader.MAX_RECORD) {
      throw BoundedReader.tooLong(file, line);
    }
    if (size() == MAX_FIELDS) {
      throw new BadInputException(
          file
              + ", line "
              + line
              + ": the record has more than "
              + MAX_FIELDS
              + " fields, the limit. "
              + FieldNames.JSON_SHAPE);
    }
    names.add(name);
    values.add(Cells.clean(value));
  }

  void addAll(String prefix, JsonRecord other) {
    for (int i = 0; i < other.size(); i++) {
      add(prefix + other.names.get(i), other.values.get(i));
    }
  }

  int size() {
    return names.size();
  }

  long line() {
    return line;
  }

  List<String> names() {
    return names;
  }

  /** The object's own fields, then those that it inherits, whose names start with {@code ..}. */
  Row toRow() {
    for (JsonRecord around = outer; around != null; around = around.outer) {
      addAll(FieldNames.INHERITED, around);
    }
    return new Row(file, line, names, values, false);
  }
}
