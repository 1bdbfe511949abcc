package dev.grantfree.cluster.protocol;

import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Splits a run's cells into jobs. The cells of one job share a node's pilots, models and workers.
 */
public final class CellBatches {
  /** Enough for faster nodes, and nodes that join, to take more of them. */
  private static final int PER_NODE = 4;

  private static final double MOST_DEVICES = 250_000;

  private CellBatches() {}

  /** Whether all cells must run at once. Otherwise batches take turns. */
  public static boolean runTogether(Scenario scenario) {
    return new Pacing(scenario).isRealTime() || scenario.slots().orElse(0) == Scenario.UNLIMITED;
  }

  public static List<List<Integer>> of(Scenario scenario, int nodes) {
    long cells = scenario.cells();
    long smallEnough = (long) Math.ceil(cells * scenario.cell().devices() / MOST_DEVICES);
    long count =
        Math.min(
            cells, runTogether(scenario) ? nodes : Math.max((long) PER_NODE * nodes, smallEnough));
    List<Integer> all = IntStream.range(0, scenario.cells()).boxed().toList();
    return LongStream.range(0, count)
        .mapToObj(i -> all.subList((int) (i * cells / count), (int) ((i + 1) * cells / count)))
        .toList();
  }

  public static String describe(List<Integer> cells) {
    return cells.size() == 1
        ? "cell " + cells.get(0)
        : "cells " + cells.get(0) + " to " + cells.get(cells.size() - 1);
  }
}
