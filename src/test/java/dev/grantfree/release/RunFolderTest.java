package dev.grantfree.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.api.Simulation;
import dev.grantfree.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Repeats a run that the release stored, and compares the two folders in all but their figures. */
class RunFolderTest {
  private static final Path STORED = Release.file("run");
  private static final String MODEL = "models/P2-l8-gaussian-T4.json";

  @TempDir static Path repeated;

  @BeforeAll
  static void repeat() {
    Invocation.succeeding("run", STORED.resolve("scenario.conf"), "--out", repeated);
  }

  @Test
  void theScenarioKeepsEveryValue() {
    assertThat(scenario(repeated).entrySet()).containsAll(scenario(STORED).entrySet());
  }

  @Test
  void theSummaryKeepsItsFieldsInOrderWithTheirTypes() throws IOException {
    Path stored = STORED.resolve("summary.json");
    Path written = repeated.resolve("summary.json");
    assertThat(Release.fields(written)).containsSubsequence(Release.fields(stored));
    assertThat(Release.json(written).get("format")).isEqualTo(Release.json(stored).get("format"));
    assertThat(Release.json(written).get("expect").findValuesAsText("name"))
        .isEqualTo(Release.json(stored).get("expect").findValuesAsText("name"));
  }

  @Test
  void slotsKeepTheirColumnsInPlaceWithTheirTypes() throws IOException {
    List<String> stored = Files.readAllLines(STORED.resolve("slots.csv"));
    List<String> written = Files.readAllLines(repeated.resolve("slots.csv"));
    assertThat(written).hasSameSizeAs(stored);
    assertThat(written.get(0).split(",")).startsWith(stored.get(0).split(","));
    assertThat(types(written.get(1))).startsWith(types(stored.get(1)));
  }

  @Test
  void theReportAndTheModelsKeepTheirNames() throws IOException {
    assertThat(repeated.resolve("report.html")).isNotEmptyFile();
    assertThat(Release.fields(repeated.resolve(MODEL)))
        .containsSubsequence(Release.fields(STORED.resolve(MODEL)));
  }

  @Test
  void aStoredRunsModelServesItsScenario() {
    Simulation simulation =
        Simulation.of(STORED.resolve("scenario.conf"), "receiver.model=" + STORED.resolve(MODEL));
    assertThat(simulation.run().nmseDb().orElseThrow()).isNegative();
  }

  private static Config scenario(Path folder) {
    return ConfigFactory.parseFile(folder.resolve("scenario.conf").toFile());
  }

  /** A whole number becomes 0, any other 0.0, and a word stays. */
  private static String[] types(String row) {
    return Stream.of(row.split(",", -1))
        .map(cell -> cell.replaceAll("^\\d+\\.\\d+(E-?\\d+)?$", "0.0").replaceAll("^\\d+$", "0"))
        .toArray(String[]::new);
  }
}
