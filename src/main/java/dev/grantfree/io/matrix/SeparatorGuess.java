package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Finds the separator under which the largest share of a file's cells are numbers. */
final class SeparatorGuess {
  private static final int LINE_START = 2000;
  private static final Pattern ONE_COMMA_NUMBER = Pattern.compile("-?\\d+(,\\d+)?([eE][+-]?\\d+)?");
  private static final Pattern NO_PAIR = Pattern.compile("-0,.*|.*,0\\d.*|.*,\\d+[eE].*|[^,]*");
  private static final Pattern LONG_FRACTION = Pattern.compile(".*,\\d{3,}");

  private SeparatorGuess() {}

  static Separator of(Path file, List<String> lines) {
    // Excel's own way to say it.
    String first = lines.isEmpty() ? "" : StringUtils.strip(lines.get(0), "\" ");
    for (Separator separator : Separator.values()) {
      if (first.equalsIgnoreCase("sep=" + separator.symbol())) {
        return separator;
      }
    }
    List<String> numeric =
        lines.stream()
            .map(line -> StringUtils.left(line, LINE_START))
            .filter(
                line ->
                    Arrays.stream(Separator.values()).anyMatch(s -> share(s, List.of(line)) >= 0.5))
            .toList();
    if (isDecimalColumn(file, lines, numeric)) {
      return Separator.SEMICOLON;
    }
    Separator best = Separator.COMMA;
    for (Separator separator : Separator.values()) {
      best = share(separator, numeric) > share(best, numeric) ? separator : best;
    }
    return best;
  }

  /** Lines such as {@code 1,25} are two whole numbers, or one with a decimal comma. */
  private static boolean isDecimalColumn(Path file, List<String> lines, List<String> numeric) {
    List<String> rows = numeric.stream().map(String::strip).toList();
    if (rows.isEmpty() || !rows.stream().allMatch(ONE_COMMA_NUMBER.asMatchPredicate())) {
      return false;
    }
    int first = lines.indexOf(numeric.get(0));
    if (first > 0 && Separator.COMMA.split(lines.get(first - 1)).size() == 2) {
      return false;
    }
    if (rows.stream().anyMatch(NO_PAIR.asMatchPredicate())) {
      return true;
    }
    if (rows.stream().anyMatch(LONG_FRACTION.asMatchPredicate())) {
      throw new BadInputException(
          String.format(
              "%s: \"%s\" may be two columns, or one with a decimal comma. Add a first line"
                  + " \"sep=,\" for two columns, or \"sep=;\" for one",
              file, rows.get(0)));
    }
    return false;
  }

  private static double share(Separator separator, List<String> lines) {
    List<String> cells =
        lines.stream()
            .flatMap(line -> separator.split(line).stream())
            .filter(cell -> !cell.isEmpty())
            .toList();
    long numbers = cells.stream().filter(cell -> TextNumber.parse(cell) != null).count();
    return (double) numbers / Math.max(1, cells.size());
  }
}
