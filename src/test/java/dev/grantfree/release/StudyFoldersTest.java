package dev.grantfree.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.grantfree.cli.Invocation;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Study folders as the release wrote them, less their figures and reports. "archive" was made by
 * its jar, the others by a checkout.
 */
class StudyFoldersTest {
  private static final Path STORED = Release.file("studies");

  /** The release's ends of rates that reached beyond Markov's bound, and what they are now. */
  private static final Map<String, String> NARROWED =
      Map.of(
          ",0.9999998,", ",0.9952899,",
          ",2.641099E-11,", ",0.00528169,",
          ",0.9985324,", ",0.9802817,",
          ",0.00002629486,", ",0.00004065041,");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "recovery, figures/nmse-db-by-receiver-layers.svg",
    "archive, figures/nmse-db-by-multiply-adds-t-2.svg",
    "cell, report.html",
    "paper, figures/mse-by-period-32x16.png"
  })
  void aFinishedFolderIsDrawnAgainWithoutAnyWork(String name, String drawn) throws IOException {
    copy(name);

    assertThat(resume(name).err().lines().filter(line -> line.matches(".*: \\d+ of \\d+.*")))
        .isNotEmpty()
        .allMatch(line -> line.matches(".*: (\\d+) of \\1 \\(\\1 from before\\)"));
    assertThat(table(folder)).containsSubsequence(releasedTable(name));
    assertThat(folder.resolve(drawn)).isNotEmptyFile();
    String build = name.equals("archive") ? "0.1.0." : "0.1.0 (built from source).";
    assertThat(report()).contains("All trials were made by grantfree " + build);
  }

  @ParameterizedTest
  @CsvSource({
    "recovery, c2ab140d538f29926cb863e2, Trials: 4 of 4 (3 from before)",
    "archive, 62c7241028463a4b1be19cbb, Trials: 2 of 2 (1 from before)",
    "cell, 62cef7865643bfa40140552a, Trials: 2 of 2 (1 from before)",
    "paper, 7e3d3253abbf6cb39e1fcd8e, Training layer 2 of 2: 0 of 1"
  })
  void anInterruptedFolderRunsOnlyWhatItLacks(String name, String lostUnit, String progress)
      throws IOException {
    copy(name);
    Files.delete(folder.resolve("units").resolve(lostUnit + ".json"));

    assertThat(resume(name).err()).contains(progress);
    assertThat(folder.resolve("units").toFile().list())
        .hasSameSizeAs(STORED.resolve(name).resolve("units").toFile().list());
    assertThat(table(folder).get(0)).isEqualTo(table(STORED.resolve(name)).get(0));
    assertThat(report())
        .containsPattern(
            "figures may differ: .*\\d by grantfree 0\\.1\\.0( \\(built from source\\))?[,.]")
        .containsPattern("1 by grantfree [^(]* \\(code \\w+\\)");
  }

  @Test
  void aMeasureThatTheTrialsLackIsAbsentAndNotZero() throws IOException {
    copy("archive");
    for (File unit : folder.resolve("units").toFile().listFiles()) {
      JsonNode stored = Release.json(unit.toPath());
      ((ObjectNode) stored.at("/result/sums")).remove(List.of("NMSE_DB", "MISSED_DETECTION"));
      Files.writeString(unit.toPath(), stored.toString());
    }

    assertThat(resume("archive").out()).contains("n/a", "made by grantfree 0.1.0.");
    List<String> released = releasedTable("archive");
    // Measures that were added since the release are among these rows.
    assertThat(table(folder))
        .filteredOn(row -> !released.contains(row))
        .anyMatch(row -> row.contains(",nmse-db,"))
        .anyMatch(row -> row.contains(",missed-detection,"))
        .allMatch(row -> row.endsWith(",,,,false,"));
  }

  private String report() throws IOException {
    return Files.readString(folder.resolve("report.html"));
  }

  private void copy(String name) throws IOException {
    FileUtils.copyDirectory(STORED.resolve(name).toFile(), folder.toFile());
    Files.delete(folder.resolve("results.csv"));
  }

  private Invocation resume(String name) {
    return Invocation.succeeding("study", STORED.resolve(name + ".conf"), "--out", folder);
  }

  private static List<String> table(Path folder) throws IOException {
    return Files.readAllLines(folder.resolve("results.csv"));
  }

  private static List<String> releasedTable(String name) throws IOException {
    List<String> rows = new ArrayList<>(table(STORED.resolve(name)));
    NARROWED.forEach((was, is) -> rows.replaceAll(row -> row.replace(was, is)));
    return rows;
  }
}
