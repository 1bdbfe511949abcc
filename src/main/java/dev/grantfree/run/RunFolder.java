package dev.grantfree.run;

import dev.grantfree.cell.RunSetup;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.FileErrors;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The folder that a run writes its results to. It never replaces what is there. */
public final class RunFolder {
  private final Path folder;
  private final Scenario scenario;
  private final SlotsFile slots;

  RunFolder(Path folder, RunSetup setup, List<Integer> cells) {
    this(folder, setup.scenario(), cells, setup.catalogue()::writeModels);
  }

  /** Claims the folder, and writes what is known before the first slot. */
  public RunFolder(
      Path folder, Scenario scenario, List<Integer> cells, Consumer<Path> modelWriter) {
    this.folder = folder;
    this.scenario = scenario;
    check(folder);
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      this.slots = new SlotsFile(folder.resolve("slots.csv"), cells);
      Files.createDirectory(folder.resolve("models"));
    } catch (IOException failure) {
      throw FileErrors.writing(folder, failure);
    }
    OutputFiles.write(folder.resolve("scenario.conf"), scenario.render());
    modelWriter.accept(folder.resolve("models"));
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

  /** What writes the slots and the live changes as they happen. */
  public RunObserver recorder() {
    return RunObserver.all(List.of(slots, new ChangesFile(folder.resolve("changes.csv"))));
  }

  /** Removes the rows of a cell that will run again. */
  public void forget(int cell) {
    slots.forget(cell);
  }

  public void finish(RunSummary summary, Supplier<String> report) {
    slots.finish();
    OutputFiles.write(folder.resolve("summary.json"), SummaryJson.of(scenario, summary));
    OutputFiles.write(folder.resolve("report.html"), report.get());
  }
}
