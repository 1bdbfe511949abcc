package dev.grantfree.cell.observer;

import dev.grantfree.measure.Totals;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The results of a run, or of some of its cells. Jackson can write and read it as it is.
 *
 * @param complete false if the run was stopped before its planned end
 * @param wallNanos the wall-clock time from the first slot to the last result
 * @param cells at least one; kept in rising order, so that sums do not depend on who ran which
 * @param hostFloor the share of slots that the host would have let be on time; only of a real-time
 *     run on one machine
 */
public record RunSummary(
    boolean complete,
    String kernel,
    long wallNanos,
    List<String> warnings,
    List<CellResults> cells,
    @Nullable Double hostFloor) {
  /** The results of the cell with this index. */
  public record CellResults(int index, Totals totals) {}

  public RunSummary {
    cells = cells.stream().sorted(Comparator.comparingInt(CellResults::index)).toList();
  }

  public RunSummary(
      boolean complete,
      String kernel,
      long wallNanos,
      List<String> warnings,
      List<CellResults> cells) {
    this(complete, kernel, wallNanos, warnings, cells, null);
  }

  /** All cells together; worked out at each call. */
  public Totals total() {
    return total(cells);
  }

  public static Totals total(List<CellResults> cells) {
    return cells.stream().map(CellResults::totals).reduce(Totals::plus).orElseThrow();
  }

  /** Joins the results of other cells of the same run. */
  public RunSummary plus(RunSummary other) {
    return new RunSummary(
        complete && other.complete,
        kernel,
        Math.max(wallNanos, other.wallNanos),
        Stream.concat(warnings.stream(), other.warnings.stream()).distinct().toList(),
        Stream.concat(cells.stream(), other.cells.stream()).toList());
  }
}
