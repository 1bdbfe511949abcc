package dev.grantfree.view.html;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lines a column of numbers up at their decimal points. */
public final class Decimals {
  private static final Pattern WHOLE_PART = Pattern.compile("[<> ]*[-−]?[\\d,]+");

  private Decimals() {}

  /** For a terminal: spaces come before the shorter ones. */
  public static List<String> padded(List<String> column) {
    int widest = column.stream().mapToInt(Decimals::point).max().orElse(0);
    return column.stream().map(cell -> " ".repeat(widest - point(cell)) + cell).toList();
  }

  /** For a {@link Table}, which sets them flush right. */
  public static List<Html> aligned(List<String> column) {
    int widest = column.stream().mapToInt(cell -> cell.length() - point(cell)).max().orElse(0);
    return column.stream()
        .map(
            cell ->
                new Html(
                    "<span class=\"number\">%s<span class=\"decimals\" style=\"width:%sch\">%s</span></span>"
                        .formatted(
                            Html.escape(cell.substring(0, point(cell))),
                            widest,
                            Html.escape(cell.substring(point(cell))))))
        .toList();
  }

  static boolean isAligned(Html cell) {
    return cell.markup().startsWith("<span class=\"number\">");
  }

  private static int point(String cell) {
    Matcher whole = WHOLE_PART.matcher(cell);
    return whole.lookingAt() ? whole.end() : Math.min(1, cell.length());
  }
}
