package dev.grantfree.run;

import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Text;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.scenario.CellSettings;
import dev.grantfree.scenario.Overflow;
import dev.grantfree.scenario.ReceiverSettings;
import dev.grantfree.scenario.Scenario;
import java.util.function.DoubleUnaryOperator;

/** An estimate of the heap that a run takes, so that one too large is refused before it starts. */
public final class MemoryNeed {
  private static final long BASE_BYTES = 64L << 20;
  private static final long DEVICE_BYTES = 1400;
  private static final long CELL_BYTES = 64 << 10;

  /** Estimates and working copies of X on one worker, for a full batch. */
  private static final int SIGNALS_PER_WORKER = 32;

  /** The garbage collector needs room to work in. */
  private static final double HEADROOM = 1.25;

  private static final int MOST_INTERPRETERS = 64;
  private static final double GIGABYTE = 1 << 30;

  private MemoryNeed() {}

  /** Refuses {@code cells} cells of the scenario if they do not fit in {@code heapBytes}. */
  public static void check(Scenario scenario, int cells, long heapBytes) {
    if (scenario.isStateful()
        && scenario.receiver().script().isPresent()
        && cells > MOST_INTERPRETERS) {
      throw scenario.problem(
          "receiver.stateful",
          "takes an interpreter for each cell, and so allows "
              + MOST_INTERPRETERS
              + " cells on a machine");
    }
    CellSettings cell = scenario.cell();
    boolean recovers = recovers(scenario, cells);
    double need = bytes(scenario, cells);
    String size = (cells > 1 ? cells + " cells of " : "") + describe(cell, recovers, need);
    if (recovers) {
      checkArrays(cell, scenario.kernelKind() != KernelKind.FFT, size, ", or use more cells");
    }
    if (need > heapBytes) {
      boolean directFits = bytes(scenario.with("receiver.kernel", "direct"), cells) <= heapBytes;
      throw tooLarge(
          size,
          need,
          heapBytes,
          "Make the run smaller, " + (directFits ? "set receiver.kernel = direct, " : ""));
    }
  }

  /** The same for a data set, which holds the pilots, the gains and one slot at a time. */
  public static void checkDataSet(CellSettings cell, long heapBytes) {
    double columns = cell.layout().columns();
    double parts = cell.complex() ? 2 : 1;
    // Delayed pilots are copied from those without delays, and a slot is copied to doubles.
    double pilots =
        cell.rows() * columns
            + (cell.maxDelay() > 0 ? (double) cell.pilotLength() * cell.devices() : 0);
    double entries =
        parts * cell.antennas() * (columns + cell.rows())
            + columns * cell.deployment().accessPoints();
    double need =
        BASE_BYTES
            + HEADROOM
                * ((cell.structured() ? 0 : parts * pilots * Float.BYTES)
                    + entries * (Float.BYTES + Double.BYTES));
    String size = describe(cell, true, need);
    checkArrays(cell, !cell.structured(), size, "");
    if (need > heapBytes) {
      throw tooLarge(size, need, heapBytes, "Make the cell smaller, ");
    }
  }

  /** The heap that {@code cells} cells of the scenario take. */
  public static double bytes(Scenario scenario, int cells) {
    CellSettings cell = scenario.cell();
    double actorBytes = CELL_BYTES + (double) DEVICE_BYTES * cell.devices();
    if (!recovers(scenario, cells)) {
      return BASE_BYTES + HEADROOM * cells * actorBytes;
    }
    double rowBytes = (double) cell.antennas() * (cell.complex() ? 2 : 1) * Float.BYTES;
    double slotBytes = rowBytes * (cell.rows() + scenario.traffic().activity() * cell.devices());
    double perCell = actorBytes + slotsHeld(scenario) * slotBytes;
    double perWorker = SIGNALS_PER_WORKER * rowBytes * cell.layout().columns();
    long kernel = CatalogueTrainer.bytesNeeded(scenario);
    return BASE_BYTES + HEADROOM * (kernel + cells * perCell + scenario.workers() * perWorker);
  }

  private static String describe(CellSettings cell, boolean withPilots, double need) {
    return Text.format(
        "%,d devices%s need about %s of memory",
        cell.devices(),
        withPilots ? Text.format(" with pilots of length %,d", cell.pilotLength()) : "",
        size(need, Math::ceil));
  }

  private static void checkArrays(
      CellSettings cell, boolean storesPilots, String size, String moreAdvice) {
    long longestSide = Math.max(storesPilots ? cell.rows() : 1, cell.antennas());
    int columns = cell.layout().columns();
    if (longestSide * columns * (cell.complex() ? 2 : 1) >= Integer.MAX_VALUE) {
      throw BadInputException.formatted(
          "%s, and a matrix of %d x %d is over the limit of 2^31 real numbers. Make the cell smaller%s.",
          size, longestSide, columns, moreAdvice);
    }
  }

  private static BadInputException tooLarge(
      String size, double need, long heapBytes, String advice) {
    return BadInputException.formatted(
        "%s, but Java may use %s. %sor allow more with JAVA_OPTS=-Xmx%dg.",
        size,
        size((double) heapBytes, Math::floor),
        advice,
        (long) Math.ceil(1.1 * need / GIGABYTE));
  }

  /** With no cells, slots are recovered one by one, whatever the access scheme. */
  private static boolean recovers(Scenario scenario, int cells) {
    return cells == 0 || scenario.access().recovers();
  }

  /** A need is rounded up and a heap down, so that the two never read the same. */
  private static String size(double bytes, DoubleUnaryOperator rounding) {
    double gigabytes = bytes / GIGABYTE;
    return gigabytes < 1
        ? Text.format("%.0f MB", rounding.applyAsDouble(1024 * gigabytes))
        : Text.format("%.1f GB", rounding.applyAsDouble(10 * gigabytes) / 10);
  }

  /** Slots are shed at their deadline, unless backpressure keeps the queue full. */
  private static long slotsHeld(Scenario scenario) {
    ReceiverSettings receiver = scenario.receiver();
    long withinBudget = 2 + receiver.budget().dividedBy(scenario.slot());
    return receiver.overflow() == Overflow.BACKPRESSURE
        ? receiver.queue()
        : Math.min(receiver.queue(), withinBudget);
  }
}
