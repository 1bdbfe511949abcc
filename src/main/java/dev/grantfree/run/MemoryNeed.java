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

  private static final double GIGABYTE = 1 << 30;

  private MemoryNeed() {}

  /** Refuses {@code cells} cells of the scenario if they do not fit in {@code heapBytes}. */
  public static void check(Scenario scenario, int cells, long heapBytes) {
    CellSettings cell = scenario.cell();
    boolean recovers = recovers(scenario, cells);
    double need = bytes(scenario, cells);
    String size =
        Text.format(
            "%s%,d devices%s need about %s of memory",
            cells > 1 ? cells + " cells of " : "",
            cell.devices(),
            recovers ? Text.format(" with pilots of length %,d", cell.pilotLength()) : "",
            size(need, Math::ceil));
    long longestSide =
        Math.max(scenario.kernelKind() == KernelKind.FFT ? 1 : cell.rows(), cell.antennas());
    if (recovers
        && longestSide * cell.layout().columns() * (cell.complex() ? 2 : 1) >= Integer.MAX_VALUE) {
      throw new BadInputException(
          size
              + ", and a matrix holds at most 2^31 numbers. Make the cell smaller, or use more cells.");
    }
    if (need > heapBytes) {
      boolean directFits = bytes(scenario.with("receiver.kernel", "direct"), cells) <= heapBytes;
      throw new BadInputException(
          size
              + Text.format(
                  ", but Java may use %s. Make the run smaller, %sor allow more with JAVA_OPTS=-Xmx%dg.",
                  size((double) heapBytes, Math::floor),
                  directFits ? "set receiver.kernel = direct, " : "",
                  (long) Math.ceil(1.1 * need / GIGABYTE)));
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

  /** With no cells, slots are recovered one by one, whatever the access scheme. */
  private static boolean recovers(Scenario scenario, int cells) {
    return cells == 0 || scenario.access().scheme().recovers();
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
