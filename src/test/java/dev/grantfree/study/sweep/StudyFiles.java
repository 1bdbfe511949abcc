package dev.grantfree.study.sweep;

import dev.grantfree.study.Runner;
import dev.grantfree.study.StudyFile;
import dev.grantfree.study.StudyFolder;
import dev.grantfree.study.output.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Study files from text. */
final class StudyFiles {
  private StudyFiles() {}

  static StudyFile of(String text, String... overrides) throws IOException {
    Path path = Files.writeString(Files.createTempFile("study", ".conf"), text);
    try {
      return StudyFile.read(path, List.of(overrides));
    } finally {
      Files.delete(path);
    }
  }

  /** Runs the sweep in {@code path}, and draws no figure. */
  static Findings findings(String text, TrialExecutor executor, Path path) throws IOException {
    Sweep sweep = new Sweep(of(text), executor);
    try (StudyFolder folder = StudyFolder.open(path, sweep.settings())) {
      return sweep.run(new Runner(folder, 2, progress -> {}));
    }
  }
}
