package dev.grantfree.cli;

import static java.util.Objects.requireNonNull;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Tally;
import dev.grantfree.view.html.Units;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Counts a run's slots, and words its progress. A thread of its own does the printing. */
final class RunProgress implements RunObserver, AutoCloseable {
  private static final long PERIOD_MILLIS = 250;
  private static final List<Measure> SHOWN =
      List.of(Measures.ON_TIME, Measures.DELIVERED, Measures.NMSE_DB);

  private final StatusLine line;
  private final ScheduledExecutorService printer = Executors.newSingleThreadScheduledExecutor();
  private final Map<Integer, AtomicLong> reached = new ConcurrentHashMap<>();
  private final Tally tally = Tally.of(SHOWN);
  private volatile Supplier<String> text = () -> "Preparing";
  private volatile Supplier<Event.Progress> figures =
      () -> new Event.Progress("Preparing", 0, null);

  RunProgress(StatusLine line) {
    this.line = line;
    var unused =
        printer.scheduleWithFixedDelay(
            this::show, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void onEvent(RunEvent event) {
    if (event instanceof RunEvent.Settled settled) {
      requireNonNull(reached.get(settled.slot().cell())).lazySet(settled.slot().slot() + 1);
      synchronized (tally) {
        tally.add(settled.slot());
      }
    } else if (event instanceof RunEvent.Training training) {
      int percent = (int) (100 * training.fraction());
      figures = () -> new Event.Progress("Training", percent, 100L);
      text =
          () -> percent < 100 ? "Training the receiver: " + percent + "%" : "Starting the devices";
    } else if (event instanceof RunEvent.Started started) {
      started.info().cells().forEach(cell -> reached.put(cell, new AtomicLong()));
      text = () -> describe(started.info().slots());
      Long planned = started.info().slots().stream().boxed().findFirst().orElse(null);
      figures = () -> new Event.Progress("Slots", slotReached(), planned);
    } else if (event instanceof RunEvent.Ended) {
      text = () -> "Writing the results";
    }
  }

  /** Prints a line above the progress, without holding up a cell's thread. */
  void notice(String words) {
    printer.execute(() -> line.notice(words));
  }

  @Override
  public void close() {
    // The notices still to be printed come before the summary.
    CompletableFuture.runAsync(printer::shutdown, printer).join();
    line.clear();
  }

  private void show() {
    if (!line.forward(figures.get())) {
      line.show(text);
    }
  }

  private long slotReached() {
    return (long) reached.values().stream().mapToLong(AtomicLong::get).average().orElse(0);
  }

  private String describe(OptionalLong planned) {
    long slot = slotReached();
    StringBuilder words = new StringBuilder("Slot ").append(Units.count(slot));
    planned.ifPresent(
        all -> words.append(" (").append(Math.min(100, 100 * slot / all)).append("%)"));
    Sums sums;
    synchronized (tally) {
      sums = tally.sums();
    }
    List<Measure> known =
        SHOWN.stream().filter(measure -> sums.value(measure).isPresent()).toList();
    return (words + "  " + SummaryText.figures(sums, known, "  ")).strip();
  }
}
