package dev.grantfree.cli;

import static java.util.Objects.requireNonNull;

import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.view.html.Units;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** Counts a run's slots, and words its progress. A thread of its own does the printing. */
final class RunProgress implements RunObserver, AutoCloseable {
  private static final long PERIOD_MILLIS = 250;

  private final StatusLine line;
  private final ScheduledExecutorService printer = Executors.newSingleThreadScheduledExecutor();
  private final Map<Integer, AtomicLong> reached = new ConcurrentHashMap<>();
  private final LongAdder slots = new LongAdder();
  private final LongAdder onTime = new LongAdder();
  private final LongAdder delivered = new LongAdder();
  private final DoubleAdder errorEnergy = new DoubleAdder();
  private final DoubleAdder signalEnergy = new DoubleAdder();
  private volatile Supplier<String> text = () -> "Preparing";

  RunProgress(StatusLine line) {
    this.line = line;
    var unused =
        printer.scheduleWithFixedDelay(
            () -> line.show(text), PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void onTraining(double fraction) {
    text =
        () ->
            fraction < 1
                ? "Training the receiver: " + (int) (100 * fraction) + "%"
                : "Starting the devices";
  }

  @Override
  public void onStart(RunInfo info) {
    info.cells().forEach(cell -> reached.put(cell, new AtomicLong()));
    text = () -> describe(info.slots());
  }

  @Override
  public void onSlot(SlotRecord slot) {
    requireNonNull(reached.get(slot.cell())).lazySet(slot.slot() + 1);
    slots.increment();
    onTime.add(slot.outcome() == Outcome.ON_TIME ? 1 : 0);
    delivered.add(slot.packets().delivered());
    if (slot.score() != null) {
      errorEnergy.add(slot.score().errorEnergy());
      signalEnergy.add(slot.score().signalEnergy());
    }
  }

  @Override
  public void onFinish(RunSummary summary) {
    text = () -> "Writing the results";
  }

  @Override
  public void close() {
    printer.shutdown();
    line.clear();
  }

  private String describe(OptionalLong planned) {
    long slot = (long) reached.values().stream().mapToLong(AtomicLong::get).average().orElse(0);
    StringBuilder words = new StringBuilder("Slot ").append(Units.count(slot));
    planned.ifPresent(
        all -> words.append(" (").append(Math.min(100, 100 * slot / all)).append("%)"));
    if (slots.sum() > 0) {
      words.append("  on time ").append(Units.percent(onTime.doubleValue() / slots.doubleValue()));
      words.append("  delivered ").append(Units.count(delivered.sum()));
    }
    if (signalEnergy.sum() > 0 && errorEnergy.sum() > 0) {
      words
          .append("  NMSE ")
          .append(SummaryText.decibels(10 * Math.log10(errorEnergy.sum() / signalEnergy.sum())));
    }
    return words.toString();
  }
}
