package dev.grantfree.io.log;

import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plain values of one JSON object, by dotted path, and the object that it lies within. */
final class JsonMembers {
  private static final int MAX_FIELDS = 10_000;

  private final Place place;
  private final @Nullable JsonMembers outer;
  private final List<String> names = new ArrayList<>();
  private final List<String> values = new ArrayList<>();
  private long characters;

  JsonMembers(Place place, @Nullable JsonMembers outer) {
    this.place = place;
    this.outer = outer;
    this.characters = outer == null ? 0 : outer.characters;
  }

  void add(String name, String value) {
    characters += name.length() + value.length();
    if (characters > LogRecord.MAX_LENGTH) {
      throw place.error(
          "the record is longer than " + LogRecord.MAX_LENGTH + " characters, the limit");
    }
    if (size() == MAX_FIELDS) {
      String cause = "the record has more than " + MAX_FIELDS + " fields, the limit. ";
      throw place.error(cause + FieldNames.JSON_SHAPE);
    }
    names.add(name);
    values.add(Cells.clean(value));
  }

  void addAll(String prefix, JsonMembers other) {
    for (int i = 0; i < other.size(); i++) {
      add(prefix + other.names.get(i), other.values.get(i));
    }
  }

  /** Takes from another entry of the same list the wanted fields that have no value here. */
  void fillFrom(JsonMembers other, Predicate<String> wanted) {
    for (String name : other.names) {
      if (wanted.test(name) && get(name).isEmpty()) {
        int index = names.indexOf(name);
        if (index < 0) {
          add(name, other.get(name));
        } else {
          values.set(index, other.get(name));
        }
      }
    }
  }

  String get(String name) {
    return new LogRecord(place, names, values, false, "").get(name);
  }

  long characters() {
    return characters;
  }

  Stream<String> namesWithInherited() {
    return outer == null
        ? names.stream()
        : Stream.concat(names.stream(), outer.namesWithInherited());
  }

  int size() {
    return names.size();
  }

  Place place() {
    return place;
  }

  List<String> names() {
    return names;
  }

  /** The object's own fields, then those that it inherits, whose names start with {@code ..}. */
  LogRecord toRecord(String linePrefix) {
    JsonMembers all = new JsonMembers(place, null);
    all.addAll("", this);
    for (JsonMembers around = outer; around != null; around = around.outer) {
      all.addAll(FieldNames.INHERITED, around);
    }
    return new LogRecord(place, all.names, all.values, false, linePrefix);
  }
}
