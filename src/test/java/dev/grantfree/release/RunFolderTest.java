package dev.grantfree.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Repeats a run that a release stored, and compares the two folders in all but their figures. */
@ParameterizedClass
@CsvSource({
  "FIRST, run, models/P2-l8-gaussian-T4.json",
  "SECOND, run-folders/shortlist, models/P2-l8-shortlist-T4-posterior.json",
  "SECOND, run-folders/data-phase,",
  "SECOND, run-folders/random-access,"
})
class RunFolderTest {
  @TempDir static Path folders;

  private final Path stored;
  private final Path repeated;
  private final Optional<String> model;

  RunFolderTest(Release release, String name, String model) {
    this.stored = release.file(name);
    this.repeated = folders.resolve(release + "/" + name);
    this.model = Optional.ofNullable(model);
  }

  @BeforeEach
  void repeatOnce() {
    if (!Files.exists(repeated)) {
      Invocation.succeeding("run", stored.resolve("scenario.conf"), "--out", repeated);
    }
  }

  @Test
  void theScenarioKeepsEveryValue() {
    assertThat(Release.settings(repeated.resolve("scenario.conf")))
        .containsAllEntriesOf(Release.settings(stored.resolve("scenario.conf")));
  }

  @Test
  void theSummaryKeepsItsFieldsInOrderWithTheirTypes() throws IOException {
    Path released = stored.resolve("summary.json");
    Path written = repeated.resolve("summary.json");
    assertThat(Release.fields(written)).containsSubsequence(Release.fields(released));
    assertThat(Release.json(written).get("format")).isEqualTo(Release.json(released).get("format"));
    assertThat(Release.json(written).get("expect").findValuesAsText("name"))
        .isEqualTo(Release.json(released).get("expect").findValuesAsText("name"));
  }

  @Test
  void slotsKeepTheirColumnsInPlaceWithTheirTypes() throws IOException {
    List<String> released = Files.readAllLines(stored.resolve("slots.csv"));
    List<String> written = Files.readAllLines(repeated.resolve("slots.csv"));
    assertThat(written).hasSameSizeAs(released);
    assertThat(written.get(0).split(",")).startsWith(released.get(0).split(","));
    assertThat(types(written.get(1))).startsWith(types(released.get(1)));
  }

  @Test
  void theReportAndTheModelsKeepTheirNames() throws IOException {
    assertThat(repeated.resolve("report.html")).isNotEmptyFile();
    if (model.isPresent()) {
      assertThat(Release.fields(repeated.resolve(model.get())))
          .containsSubsequence(Release.fields(stored.resolve(model.get())));
    }
  }

  @Test
  void compareSetsTheStoredRunBesideItsRepetition(@TempDir Path folder) {
    Path page = folder.resolve("both.html");
    String text = Invocation.succeeding("compare", stored, repeated, "--out", page).out();
    assertThat(text).containsPattern("(?m)^Slots +(\\d+) +\\1$");
    assertThat(page).isNotEmptyFile();
  }

  /** A whole number becomes 0, any other 0.0, and a word stays. */
  private static String[] types(String row) {
    return Stream.of(row.split(",", -1))
        .map(cell -> cell.replaceAll("^\\d+\\.\\d+(E-?\\d+)?$", "0.0").replaceAll("^\\d+$", "0"))
        .toArray(String[]::new);
  }
}
