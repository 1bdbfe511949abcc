package dev.grantfree.io.log;

import dev.grantfree.io.table.Cells;
import dev.grantfree.io.table.Place;
import java.nio.file.Path;
import java.util.List;

/**
 * One record of a log, as text.
 *
 * @param names dotted paths for JSON; for a table its header or, without one, numbers from 1
 * @param decimalComma whether the file's style says that a comma in a number is a decimal mark
 */
record LogRecord(Place place, List<String> names, List<String> values, boolean decimalComma) {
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

  Path file() {
    return place.file();
  }
}
