package dev.grantfree.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.study.output.Findings;
import dev.grantfree.study.output.StudyOutputs;
import dev.grantfree.study.paper.PaperStudy;
import dev.grantfree.study.sweep.Sweep;
import dev.grantfree.study.sweep.TrialExecutor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Folders as the first release wrote them, less their figures and reports. They are not to be
 * written anew. A trial is found by the text of its scenario, so a key that is added, moved or
 * given another default in reference.conf fails these tests.
 */
class StoredFoldersTest {
  private static final Path STORED = Path.of("src/test/resources/dev/grantfree/study");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"recovery", "cell", "paper"})
  void aFinishedFolderGivesItsTableAgainWithoutAnyWork(String name) throws IOException {
    FileUtils.copyDirectory(STORED.resolve(name).toFile(), folder.toFile());
    Files.delete(folder.resolve("results.csv"));

    assertThat(unitsRunOnResuming(name)).isZero();
    assertThat(folder.resolve("results.csv"))
        .hasSameTextualContentAs(STORED.resolve(name).resolve("results.csv"));
  }

  @ParameterizedTest
  @CsvSource({"recovery, c2ab140d538f29926cb863e2", "cell, 62cef7865643bfa40140552a"})
  void anInterruptedFolderRunsOnlyWhatItLacks(String name, String lostUnit) throws IOException {
    FileUtils.copyDirectory(STORED.resolve(name).toFile(), folder.toFile());
    Path lost = folder.resolve("units").resolve(lostUnit + ".json");
    Files.delete(lost);
    Files.delete(folder.resolve("results.csv"));

    assertThat(unitsRunOnResuming(name)).isOne();
    assertThat(lost).isNotEmptyFile();
  }

  private long unitsRunOnResuming(String name) {
    StudyFile file = StudyFile.read(STORED.resolve(name + ".conf"), List.of());
    Study study =
        name.equals("paper")
            ? PaperStudy.of(file.ownSettings())
            : new Sweep(file, TrialExecutor.local());
    List<Progress> heard = new ArrayList<>();
    try (StudyFolder store = StudyFolder.open(folder, study.settings())) {
      Findings findings = study.run(new Runner(store, 1, heard::add));
      StudyOutputs.write(
          folder, name, study.settings(), new Findings(findings.rows(), List.of(), ""));
    }
    return heard.stream().filter(progress -> progress.done() > progress.resumed()).count();
  }
}
