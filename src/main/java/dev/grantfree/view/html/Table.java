package dev.grantfree.view.html;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** An HTML table. Columns that hold only figures are set flush right. */
public final class Table {
  private static final Pattern FIGURE =
      Pattern.compile("(&lt;|[≤≥])? ?[-+−]?\\d[^a-zA-Z]*.{0,5}|[–-]?");

  private final List<String> headings;
  private final List<List<Html>> rows = new ArrayList<>();

  public Table(List<String> headings) {
    this.headings = List.copyOf(headings);
  }

  public Table(String... headings) {
    this(List.of(headings));
  }

  public Table row(String... cells) {
    return row(List.of(cells));
  }

  public Table row(List<String> cells) {
    return row(cells.stream().map(Html::text).toArray(Html[]::new));
  }

  public Table row(Html... cells) {
    if (cells.length != headings.size()) {
      throw new IllegalArgumentException(cells.length + " cells under the headings " + headings);
    }
    rows.add(List.of(cells));
    return this;
  }

  public Html html() {
    List<String> styles =
        IntStream.range(0, headings.size()).mapToObj(c -> isFigures(c) ? ".figure" : "").toList();
    Html head = line("th", styles, headings.stream().map(Html::text).toList());
    Html body = Html.join(rows.stream().map(row -> line("td", styles, row)).toList());
    return Html.element(
        "div.scroll",
        Html.element("table", Html.element("thead", head), Html.element("tbody", body)));
  }

  private boolean isFigures(int column) {
    return rows.stream()
        .map(row -> row.get(column))
        .allMatch(cell -> Decimals.isAligned(cell) || FIGURE.matcher(cell.markup()).matches());
  }

  private static Html line(String tag, List<String> styles, List<Html> cells) {
    return Html.element(
        "tr",
        IntStream.range(0, cells.size())
            .mapToObj(c -> Html.element(tag + styles.get(c), cells.get(c)))
            .toArray(Html[]::new));
  }
}
