package dev.grantfree.io.table;

import dev.grantfree.core.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Finds a table's separator from its first lines. */
final class SeparatorGuess {
  private static final int LINE_START = 2000;
  private static final int LINES_WITH_NAMES = 20;
  private static final Pattern COMMA_BETWEEN_CELLS = Pattern.compile("(?<!\\d),|,(?!\\d)");
  private static final Pattern DECIMAL_COMMA_THEN_SPACE = Pattern.compile("\\d,\\d+ +\\S");
  private static final Pattern ONE_COMMA_NUMBER = Pattern.compile("-?\\d+(,\\d+)?([eE][+-]?\\d+)?");
  private static final Pattern NO_PAIR = Pattern.compile("-0,.*|.*,0\\d.*|.*,\\d+[eE].*|[^,]*");
  private static final Pattern LONG_FRACTION = Pattern.compile(".*,\\d{3,}");

  /**
   * How well a separator fits.
   *
   * @param pure the lines that hold nothing but values
   * @param pureAndSplit those of them that have several cells
   * @param mixed the lines of several cells with a value, or below known names
   */
  private record SeparatorScore(Separator separator, int pure, int pureAndSplit, int mixed) {}

  private SeparatorGuess() {}

  static Separator of(Path file, List<String> head, TableReader.Rules rules) {
    List<String> lines = head.stream().filter(line -> !Lines.isComment(line)).toList();
    // Excel's own way to say it.
    String first = lines.isEmpty() ? "" : StringUtils.strip(lines.get(0), "\" ");
    List<Separator> order = new ArrayList<>(List.of(Separator.values()));
    for (Separator separator : order) {
      if (first.equalsIgnoreCase("sep=" + separator.symbol)) {
        return separator;
      }
    }
    if (lines.stream().noneMatch(COMMA_BETWEEN_CELLS.asPredicate())
        && lines.stream().anyMatch(DECIMAL_COMMA_THEN_SPACE.asPredicate())) {
      // The commas are likely decimal marks, so they go last.
      order.remove(Separator.COMMA);
      order.add(Separator.COMMA);
    }
    List<String> judged = lines.isEmpty() ? head : lines;
    Separator best =
        best(order.stream().map(separator -> score(separator, judged, rules)).toList());
    return best == Separator.COMMA && rules.mayHaveOneColumn() && isDecimalColumn(file, lines)
        ? Separator.SEMICOLON
        : best;
  }

  /** Text may hold any separator, so among text the earliest that splits enough lines wins. */
  private static Separator best(List<SeparatorScore> scores) {
    SeparatorScore purest =
        Collections.max(scores, Comparator.comparingInt(score -> score.pure + score.pureAndSplit));
    int most = scores.stream().mapToInt(SeparatorScore::mixed).max().orElse(0);
    return 2 * purest.pure > most
        ? purest.separator
        : scores.stream()
            .filter(score -> 2 * score.mixed >= most)
            .findFirst()
            .orElseThrow()
            .separator;
  }

  /** Known names count too, so that a table with unreadable values gets a fitting error. */
  private static SeparatorScore score(
      Separator separator, List<String> lines, TableReader.Rules rules) {
    int pure = 0;
    int pureAndSplit = 0;
    int mixed = 0;
    boolean named = false;
    for (int i = 0; i < lines.size(); i++) {
      List<String> cells = separator.split(StringUtils.left(lines.get(i), LINE_START));
      if (lines.get(i).length() > LINE_START && cells.size() > 2) {
        cells.remove(cells.size() - 1); // It may be cut off.
      }
      cells.removeIf(String::isEmpty);
      long values = cells.stream().filter(rules.isValue()).count();
      named |= i < LINES_WITH_NAMES && cells.stream().filter(rules.isKnownName()).count() > 1;
      pure += values > 0 && values == cells.size() ? 1 : 0;
      pureAndSplit += values > 1 && values == cells.size() ? 1 : 0;
      mixed += cells.size() > 1 && (values > 0 || named) ? 1 : 0;
    }
    return new SeparatorScore(separator, pure, pureAndSplit, mixed);
  }

  /** Lines such as {@code 1,25} are two whole numbers, or one with a decimal comma. */
  private static boolean isDecimalColumn(Path file, List<String> lines) {
    List<String> numeric =
        lines.stream()
            .filter(
                line ->
                    TextNumber.isNumber(StringUtils.substringBefore(line, ',').strip())
                        || TextNumber.isNumber(StringUtils.substringAfterLast(line, ',').strip()))
            .toList();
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
      throw BadInputException.formatted(
          "%s: \"%s\" may be two columns, or one with a decimal comma. Add a first line"
              + " \"sep=, \" for two columns, or \"sep=;\" for one",
          file, rows.get(0));
    }
    return false;
  }
}
