package dev.grantfree.run;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.FileErrors;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.Rings;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * The folder that a run writes its results to. It never replaces an earlier run's results, and can
 * be read at any moment: until the run is finished, its summary is an interim one.
 */
public final class RunFolder implements AutoCloseable {
  private static final Duration REFRESH = Duration.ofSeconds(2);

  private final Path folder;
  private final Scenario scenario;
  private final RunInfo info;
  private final LongSupplier nanoTime;
  private final SlotsFile slots;
  private final ChangesFile changes;

  /** What the rows add up to, for each group of cells that has a recorder. */
  private final Map<List<Integer>, CellTally> tallies = new HashMap<>();

  private final long startNanos;
  private long refreshedNanos;
  private boolean ended;

  /** Claims the folder, and writes the scenario and the text of each model file, by its name. */
  public RunFolder(Path folder, Scenario scenario, RunInfo info, Map<String, String> models) {
    this(folder, scenario, info, models, System::nanoTime);
  }

  RunFolder(
      Path folder,
      Scenario scenario,
      RunInfo info,
      Map<String, String> models,
      LongSupplier nanoTime) {
    this.folder = folder;
    this.scenario = scenario;
    this.info = info;
    this.nanoTime = nanoTime;
    this.startNanos = nanoTime.getAsLong();
    this.refreshedNanos = startNanos;
    this.changes = new ChangesFile(folder.resolve("changes.csv"));
    check(folder);
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      this.slots = new SlotsFile(folder.resolve("slots.csv"), info.cells());
      Files.createDirectory(folder.resolve("models"));
    } catch (IOException failure) {
      throw FileErrors.writing(folder, failure);
    }
    writeInterimSummary();
    OutputFiles.write(folder.resolve("scenario.conf"), scenario.render());
    writeModels(folder.resolve("models"), models);
  }

  /** Refuses, before any long work, a folder that holds anything or cannot be written. */
  public static void check(Path folder) {
    OutputFiles.checkWritable(folder.resolve("summary.json"));
    if (!Files.isDirectory(folder)) {
      return;
    }
    try (Stream<Path> entries = Files.list(folder)) {
      if (entries.findAny().isPresent()) {
        throw new BadInputException(
            folder
                + " is not empty, and earlier results are never overwritten. Name a new or empty folder.");
      }
    } catch (IOException failure) {
      throw FileErrors.writing(folder, failure);
    }
  }

  /**
   * What writes the slots and the live changes of these cells as they happen. A second recorder for
   * the same cells starts them again, and the slots of the first no longer count.
   */
  public synchronized RunObserver recorder(List<Integer> cells) {
    cells.forEach(slots::discard);
    CellTally tally = newTally();
    tallies.put(cells, tally);
    return event -> {
      if (event instanceof RunEvent.Settled settled) {
        add(settled.slot(), tally);
      } else if (event instanceof RunEvent.Change change) {
        changes.add(change);
      } else if (event instanceof RunEvent.Retrained retrained) {
        synchronized (this) {
          tally.trained(retrained.round());
        }
      }
    };
  }

  /** A name may come from another machine, so only its last part is used. */
  static void writeModels(Path folder, Map<String, String> models) {
    models.forEach(
        (name, json) -> OutputFiles.write(folder.resolve(Path.of(name).getFileName()), json));
  }

  public synchronized void finish(RunSummary summary, Supplier<String> report) {
    ended = true;
    // On a cluster, a cell may have been lost, and the run stopped before it began again.
    Set<Integer> counted =
        summary.cells().stream().map(RunSummary.CellResults::index).collect(Collectors.toSet());
    info.cells().stream().filter(cell -> !counted.contains(cell)).forEach(slots::discard);
    slots.flush();
    try {
      slots.sort();
    } finally {
      // A disk with no room to sort the rows must not cost the run its results.
      OutputFiles.write(folder.resolve("summary.json"), SummaryJson.of(scenario, summary));
      OutputFiles.write(folder.resolve("report.html"), report.get());
    }
  }

  /** Keeps all that a run which failed had recorded. */
  @Override
  public synchronized void close() {
    if (!ended) {
      ended = true;
      slots.flush();
      writeInterimSummary();
      slots.sort();
    }
  }

  private synchronized void add(SlotRecord slot, CellTally tally) {
    if (ended) {
      return;
    }
    slots.add(slot);
    tally.offered(0);
    tally.settled(slot);
    if (nanoTime.getAsLong() - refreshedNanos >= REFRESH.toNanos()) {
      slots.flush();
      try {
        writeInterimSummary();
      } catch (BadInputException | UncheckedIOException failure) {
        // Windows cannot replace a file while someone reads it. The next refresh tries again.
        LoggerFactory.getLogger(RunFolder.class).info("The summary was not refreshed", failure);
      }
      refreshedNanos = nanoTime.getAsLong();
    }
  }

  private void writeInterimSummary() {
    Totals soFar =
        tallies.values().stream()
            .map(tally -> tally.totals(0, 0))
            .reduce(newTally().totals(0, 0), Totals::plus);
    OutputFiles.write(
        folder.resolve("summary.json"),
        SummaryJson.interim(scenario, info, soFar, nanoTime.getAsLong() - startNanos));
  }

  private static CellTally newTally() {
    return new CellTally(0, Rings.NONE);
  }
}
