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
import java.util.Optional;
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
  private final RowsFile slots;
  private final Optional<RowsFile> packets;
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
      this.slots = new RowsFile(folder.resolve("slots.csv"), SlotRows.HEADER, info.cells());
      this.packets =
          info.listsPackets()
              ? Optional.of(
                  new RowsFile(folder.resolve("packets.csv"), PacketRows.HEADER, info.cells()))
              : Optional.empty();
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
    cells.forEach(this::discard);
    CellTally tally = newTally();
    tallies.put(cells, tally);
    return event -> {
      if (event instanceof RunEvent.Settled settled) {
        add(settled.slot(), tally);
      } else if (event instanceof RunEvent.PacketsEnded listed) {
        add(listed);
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
    info.cells().stream().filter(cell -> !counted.contains(cell)).forEach(this::discard);
    tables().forEach(RowsFile::flush);
    try {
      tables().forEach(RowsFile::sort);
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
      tables().forEach(RowsFile::flush);
      writeInterimSummary();
      tables().forEach(RowsFile::sort);
    }
  }

  private synchronized void add(SlotRecord slot, CellTally tally) {
    if (ended) {
      return;
    }
    slots.add(slot.cell(), row -> SlotRows.append(slot, row));
    tally.offered(0);
    tally.settled(slot);
    if (nanoTime.getAsLong() - refreshedNanos >= REFRESH.toNanos()) {
      tables().forEach(RowsFile::flush);
      try {
        writeInterimSummary();
      } catch (BadInputException | UncheckedIOException failure) {
        // Windows cannot replace a file while someone reads it. The next refresh tries again.
        LoggerFactory.getLogger(RunFolder.class).info("The summary was not refreshed", failure);
      }
      refreshedNanos = nanoTime.getAsLong();
    }
  }

  private synchronized void add(RunEvent.PacketsEnded listed) {
    if (!ended) {
      listed
          .packets()
          .forEach(
              packet ->
                  packets
                      .orElseThrow()
                      .add(
                          listed.cell(),
                          row ->
                              PacketRows.append(listed.cell(), packet, scenario.classes(), row)));
    }
  }

  private void discard(int cell) {
    tables().forEach(table -> table.discard(cell));
  }

  private Stream<RowsFile> tables() {
    return Stream.concat(Stream.of(slots), packets.stream());
  }

  private void writeInterimSummary() {
    Totals soFar =
        tallies.values().stream()
            .map(tally -> tally.totals(0, Map.of()))
            .reduce(newTally().totals(0, Map.of()), Totals::plus);
    OutputFiles.write(
        folder.resolve("summary.json"),
        SummaryJson.interim(scenario, info, soFar, nanoTime.getAsLong() - startNanos));
  }

  private CellTally newTally() {
    return new CellTally(0, Rings.NONE, scenario.classes().names());
  }
}
