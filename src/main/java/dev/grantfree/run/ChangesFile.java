package dev.grantfree.run;

import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.io.FileErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Records the changes made to a running cell from outside, in {@code changes.csv}. */
final class ChangesFile {
  private final Path file;

  /** The file is made at the first change. */
  ChangesFile(Path file) {
    this.file = file;
  }

  synchronized void add(RunEvent.Change change) {
    if (!change.live()) {
      return; // It is in scenario.conf.
    }
    String header = Files.exists(file) ? "" : "cell,slot,setting,value\n";
    String row =
        change.cell() + "," + change.slot() + "," + change.setting() + "," + change.value() + "\n";
    try {
      Files.writeString(file, header + row, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException failure) {
      throw FileErrors.writing(file, failure);
    }
  }
}
