package dev.grantfree.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** What stands between a table's cells. Of two that fit as well, the earlier wins. */
public enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  BAR('|'),
  COMMA(','),
  SPACES(' ');

  /** Splitting stops beyond this, so that one line cannot fill the heap. */
  static final int MAX_CELLS = 1 << 20;

  /** Such as the complex number (1,2), or the time [2024-03-01 10:00]. */
  private static final Pattern BRACKETED =
      Pattern.compile("\\([^()\"]{1,100}\\)|\\[[^\\[\\]\"]{1,60}]");

  private static final Pattern CLOCK_WITH_SUFFIX =
      Pattern.compile(
          "\\S{1,20}:\\d\\d([.,]\\d+)?( [AaPp][Mm])?( (UTC|GMT|[+-]\\d\\d:\\d\\d|[+-][01]\\d[034][05]))?");

  private static final Pattern THOUSANDS_SPACE =
      Pattern.compile("(?<=(?<![\\d.,])\\d{1,3})\u00a0\\d{3}(?!\\d)");

  final char symbol;

  Separator(char symbol) {
    this.symbol = symbol;
  }

  /** The cells, without quotes, padding, or the empty ones at the end. */
  public List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    split(line, cells);
    return cells;
  }

  /** False if a quote is not closed, or closes on a later line in the middle of a cell. */
  boolean split(String text, List<String> cells) {
    boolean closed = true;
    for (int start = 0; start < text.length() && cells.size() <= MAX_CELLS; ) {
      while (start < text.length() - 1 && text.charAt(start) == ' ') {
        start++;
      }
      boolean quoted = text.charAt(start) == '"';
      int quoteEnd = quoted ? closingQuote(text, start) : start;
      int end = cellEnd(text, Math.max(start, quoteEnd));
      String cell = text.substring(start, end);
      if (quoted) {
        closed &=
            quoteEnd >= 0
                && (cell.indexOf('\n') < 0 || text.substring(quoteEnd + 1, end).isBlank());
        cell = cell.replace("\"\"", "\"");
      }
      cell = withoutQuotes(Cells.clean(cell));
      if (this != SPACES || quoted || !(cell.isEmpty() || joinToLast(cells, cell))) {
        cells.add(cell);
      }
      start = end + 1;
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return closed || this == SPACES;
  }

  private static String withoutQuotes(String cell) {
    boolean bare =
        cell.isEmpty() || (cell.charAt(0) > '\'' && cell.charAt(cell.length() - 1) > '\'');
    return bare ? cell : StringUtils.strip(cell, " \t\n\"'");
  }

  /** Within quotes, a doubled quote stands for one. */
  private static int closingQuote(String text, int opening) {
    int quote = text.indexOf('"', opening + 1);
    while (quote >= 0 && text.startsWith("\"", quote + 1)) {
      quote = text.indexOf('"', quote + 2);
    }
    return quote;
  }

  private int cellEnd(String text, int from) {
    for (int i = from; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next >= '-' && next <= '9') {
        continue; // Most characters of a large file.
      }
      if (next == symbol || (this == SPACES && isOtherSpace(text, i))) {
        return i;
      }
      if (next == '(' || next == '[') {
        Matcher bracketed = BRACKETED.matcher(text).region(i, text.length());
        i = bracketed.lookingAt() ? bracketed.end() - 1 : i;
      }
    }
    return text.length();
  }

  private static boolean isOtherSpace(String text, int at) {
    char next = text.charAt(at);
    if (next != '\u00a0') {
      return next == '\t';
    }
    Matcher thousands = THOUSANDS_SPACE.matcher(text).useTransparentBounds(true);
    return !thousands.region(at, text.length()).lookingAt();
  }

  /** Spaces also stand within a value: "1 + 2i" from MATLAB or Julia, and "1:10 PM UTC". */
  private static boolean joinToLast(List<String> cells, String word) {
    int last = cells.size() - 1;
    String before = last < 0 ? "" : cells.get(last);
    if (!Character.isDigit(word.charAt(0))
        && before.indexOf(':') > 0
        && CLOCK_WITH_SUFFIX.matcher(before + " " + word).matches()) {
      cells.set(last, before + " " + word);
      return true;
    }
    if (last > 0 && (before.equals("+") || before.equals("-"))) {
      String sum = cells.get(last - 1) + before + word;
      if (TextNumber.isNumber(sum)) {
        cells.remove(last);
        cells.set(last - 1, sum);
        return true;
      }
    }
    return false;
  }
}
