package dev.grantfree.io.matrix;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** What stands between the cells of a text matrix. Of two that fit as well, the earlier wins. */
enum Separator {
  COMMA(','),
  SEMICOLON(';'),
  TAB('\t'),
  BAR('|'),
  SPACES(' ');

  /** Splitting stops beyond this, so that one line cannot fill the heap. */
  static final int MAX_CELLS = 1 << 20;

  private final char symbol;

  Separator(char symbol) {
    this.symbol = symbol;
  }

  char symbol() {
    return symbol;
  }

  /** The cells, without quotes, padding, or the empty ones at the end. */
  List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    boolean bracketed = false;
    int start = 0;
    for (int i = 0; i < line.length() && cells.size() <= MAX_CELLS; i++) {
      char next = line.charAt(i);
      quoted ^= next == '"';
      bracketed = next == '(' || (bracketed && next != ')');
      if (!quoted && !bracketed && (next == symbol || (this == SPACES && next == '\t'))) {
        add(cells, line.substring(start, i));
        start = i + 1;
      }
    }
    add(cells, line.substring(start));
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private void add(List<String> cells, String raw) {
    if (this == SPACES && raw.isEmpty()) {
      return;
    }
    String cell = trim(raw);
    int last = cells.size() - 1;
    // MATLAB and Julia print a complex number as "1 + 2i".
    if (this == SPACES && last > 0 && isSign(cells.get(last)) && cell.matches(".*(i|j|im)")) {
      String sign = cells.remove(last);
      cells.set(last - 1, cells.get(last - 1) + sign + cell);
    } else {
      cells.add(cell);
    }
  }

  private static boolean isSign(String cell) {
    return cell.equals("+") || cell.equals("-");
  }

  private static String trim(String raw) {
    return StringUtils.strip(raw, " \t\"'\u00a0\u200b\0");
  }
}
