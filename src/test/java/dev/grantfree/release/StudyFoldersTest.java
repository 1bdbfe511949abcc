package dev.grantfree.release;

import static dev.grantfree.release.Release.FIRST;
import static dev.grantfree.release.Release.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.grantfree.cli.Invocation;
import dev.grantfree.testing.Programs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Study folders as the releases wrote them, less their figures and reports. The first's "archive"
 * and the second's "cell" were made by a jar, the others by a checkout.
 */
class StudyFoldersTest {
  /**
   * The first release's ends of rates that reached beyond Markov's bound, and what they are now.
   */
  private static final Map<String, String> NARROWED =
      Map.of(
          ",0.9999998,", ",0.9952899,",
          ",2.641099E-11,", ",0.00528169,",
          ",0.9985324,", ",0.9802817,",
          ",0.00002629486,", ",0.00004065041,");

  @TempDir Path folder;

  /** Where a script and its inputs lie. Python writes its compiled files beside them. */
  @TempDir Path home;

  private Path study;

  @ParameterizedTest
  @CsvSource({
    "FIRST, recovery, figures/nmse-db-by-receiver-layers.svg",
    "FIRST, archive, figures/nmse-db-by-multiply-adds-t-2.svg",
    "FIRST, cell, report.html",
    "FIRST, paper, figures/mse-by-period-32x16.png",
    "SECOND, recovery, figures/roc.svg",
    "SECOND, cell, report.html",
    "SECOND, capacity, report.html",
    "SECOND, paper, figures/mse-by-period-32x16.png",
    "SECOND, script, report.html"
  })
  void aFinishedFolderIsDrawnAgainWithoutAnyWork(Release release, String name, String drawn)
      throws IOException {
    copy(release, name);
    Map<File, Long> stored = units();

    resume();

    assertThat(units()).isEqualTo(stored);
    assertThat(table(folder)).containsSubsequence(releasedTable(release, name));
    assertThat(folder.resolve(drawn)).isNotEmptyFile();
    assertThat(report()).contains("All trials were made by " + build(release, name) + ".");
  }

  @ParameterizedTest
  @CsvSource({
    "FIRST, recovery, c2ab140d538f29926cb863e2",
    "FIRST, archive, 62c7241028463a4b1be19cbb",
    "FIRST, cell, 62cef7865643bfa40140552a",
    "FIRST, paper, 7e3d3253abbf6cb39e1fcd8e",
    "SECOND, recovery, 3bd508810c56fc1366af2b94",
    "SECOND, cell, f00ed57713ebfa84fbcb387d",
    "SECOND, capacity, 0ed2dacc8c5b0f29ee1ddd75",
    "SECOND, script, 3df766cf3fb4910025517711"
  })
  void anInterruptedFolderRunsOnlyWhatItLacks(Release release, String name, String lostUnit)
      throws IOException {
    copy(release, name);
    Files.delete(folder.resolve("units").resolve(lostUnit + ".json"));
    Map<File, Long> kept = units();

    if (name.equals("paper") || name.equals("capacity")) {
      resume();
    } else {
      // Drawing takes most of the time, and these kinds of study can leave it out.
      Invocation.succeeding("study", study, "--set=study.figures=[]", "--out", folder);
    }

    assertThat(units()).containsAllEntriesOf(kept).hasSize(kept.size() + 1);
    assertThat(table(folder).get(0)).isEqualTo(releasedTable(release, name).get(0));
    assertThat(report())
        .contains(" by " + build(release, name))
        .containsPattern("figures may differ: .*1 by grantfree [^(]* \\(code \\w+\\)");
  }

  @Test
  void aMeasureThatTheTrialsLackIsAbsentAndNotZero() throws IOException {
    copy(FIRST, "archive");
    for (File unit : units().keySet()) {
      JsonNode stored = Release.json(unit.toPath());
      ((ObjectNode) stored.at("/result/sums")).remove(List.of("NMSE_DB", "MISSED_DETECTION"));
      Files.writeString(unit.toPath(), stored.toString());
    }

    assertThat(resume().out()).contains("n/a", "made by grantfree 0.1.0.");
    List<String> released = releasedTable(FIRST, "archive");
    // Measures that were added since the release are among these rows.
    assertThat(table(folder))
        .filteredOn(row -> !released.contains(row))
        .anyMatch(row -> row.contains(",nmse-db,"))
        .anyMatch(row -> row.contains(",missed-detection,"))
        .allMatch(row -> row.endsWith(",,,,false,"));
  }

  private void copy(Release release, String name) throws IOException {
    FileUtils.copyDirectory(release.file("studies/" + name).toFile(), folder.toFile());
    Files.delete(folder.resolve("results.csv"));
    study = release.file("studies/" + name + ".conf");
    if (name.equals("script")) {
      moveScriptStudyHome();
    }
    for (File unit : units().keySet()) {
      // A unit that is written again then shows, however coarse the file system's clock.
      assertThat(unit.setLastModified(0)).isTrue();
    }
  }

  /** A study stores absolute paths, and marks its units with a digest that covers them. */
  private void moveScriptStudyHome() throws IOException {
    Programs.find("python3");
    for (String file :
        List.of(
            "studies/script.conf", "studies/correlate.py", "studies/norms.py", "data/plain.npz")) {
      FileUtils.copyFile(SECOND.file(file).toFile(), home.resolve(file).toFile());
    }
    study = home.resolve("studies/script.conf");
    String digest =
        DigestUtils.sha256Hex(
            restorePaths(folder.resolve("study.json")).get("settings").toString());
    for (File unit : units().keySet()) {
      Files.writeString(
          unit.toPath(), restorePaths(unit.toPath()).put("settings", digest).toString());
    }
  }

  private ObjectNode restorePaths(Path file) throws IOException {
    Files.writeString(file, Files.readString(file).replace("@RELEASE@", home.toString()));
    return (ObjectNode) Release.json(file);
  }

  private Invocation resume() {
    return Invocation.succeeding("study", study, "--out", folder);
  }

  /** Each unit's file, with the time when it was written. */
  private Map<File, Long> units() {
    Map<File, Long> units = new TreeMap<>();
    for (File unit : folder.resolve("units").toFile().listFiles()) {
      units.put(unit, unit.lastModified());
    }
    return units;
  }

  private String report() throws IOException {
    return Files.readString(folder.resolve("report.html"));
  }

  private static String build(Release release, String name) {
    return switch (release) {
      case FIRST -> "grantfree 0.1.0" + (name.equals("archive") ? "" : " (built from source)");
      case SECOND ->
          "grantfree %s (code 93d9b1ba4b29)"
              .formatted(name.equals("cell") ? "0.1.0" : "built from source");
    };
  }

  private static List<String> table(Path folder) throws IOException {
    return Files.readAllLines(folder.resolve("results.csv"));
  }

  private static List<String> releasedTable(Release release, String name) throws IOException {
    List<String> rows = new ArrayList<>(table(release.file("studies/" + name)));
    if (release == FIRST) {
      NARROWED.forEach((was, is) -> rows.replaceAll(row -> row.replace(was, is)));
    }
    return rows;
  }
}
