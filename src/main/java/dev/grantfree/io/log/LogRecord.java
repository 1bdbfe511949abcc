package dev.grantfree.io.log;

import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.Place;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One record of a log, as text.
 *
 * @param names dotted paths for JSON; for a table its header or, without one, numbers from 1
 * @param decimalComma whether the file's style says that a comma in a number is a decimal mark
 * @param prefix the text before the JSON in the record's line, such as an MQTT topic
 */
record LogRecord(
    Place place, List<String> names, List<String> values, boolean decimalComma, String prefix) {
  /** The most characters in a record. */
  static final int MAX_LENGTH = 4_000_000;

  /** Empty where the field is absent or marked as missing. */
  String get(String name) {
    return get(names.indexOf(name));
  }

  String get(int index) {
    String value = index < 0 || index >= values.size() ? "" : values.get(index);
    return value.equals("-") || Cells.isMissing(value) ? "" : value;
  }

  /** A copy in which these fields are added or replaced. */
  LogRecord with(Map<String, String> fields) {
    Map<String, String> all = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      all.putIfAbsent(names.get(i), get(i));
    }
    all.putAll(fields);
    return new LogRecord(
        place, List.copyOf(all.keySet()), List.copyOf(all.values()), decimalComma, prefix);
  }

  Path file() {
    return place.file();
  }
}
