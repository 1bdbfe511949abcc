package dev.grantfree.io.log;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * One record of a log, as text.
 *
 * @param names dotted paths for JSON; for a table its header or, without one, numbers from 1
 * @param decimalComma whether the file's style says that a comma in a number is a decimal mark
 */
record Row(Path file, long line, List<String> names, List<String> values, boolean decimalComma) {
  private static final Set<String> MISSING =
      Set.of(
          "null", "NULL", "None", "NaN", "nan", "NA", "N/A", "n/a", "-", "#N/A", "#VALUE!", "#REF!",
          "#DIV/0!", "#NAME?", "#NUM!");

  /** Empty where the field is absent or marked as missing. */
  String get(String name) {
    int index = names.indexOf(name);
    return index < 0 || index >= values.size() || MISSING.contains(values.get(index))
        ? ""
        : values.get(index);
  }

  String place() {
    return file + ", line " + line;
  }
}
