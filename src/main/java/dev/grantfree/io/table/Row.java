package dev.grantfree.io.table;

import java.util.List;
import java.util.function.Predicate;

/** A table's row, of one cell or more. The last cell is not empty. */
public record Row(Place place, List<String> cells, boolean comment) {
  public long line() {
    return place.line();
  }

  public int width() {
    return cells.size();
  }

  /** Empty beyond the last. */
  public String cell(int index) {
    return index < cells.size() ? cells.get(index) : "";
  }

  /** The empty cells at the start. */
  public int margin() {
    return (int) cells.stream().takeWhile(String::isEmpty).count();
  }

  public long filled() {
    return count(cell -> !cell.isEmpty());
  }

  public long count(Predicate<String> test) {
    return cells.stream().filter(test).count();
  }
}
