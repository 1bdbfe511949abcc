package dev.grantfree.study;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.cli.Invocation;
import dev.grantfree.io.config.SettingValues;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.scenario.Scenario;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderDefaultsTest {
  @TempDir Path folder;

  @Test
  void aFolderGoesOnUnderADefaultThatHasChangedSince() throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("study.conf"),
            "cell { devices = 32, pilot-length = 16 }, slots = 20, receiver.algorithm = omp\n"
                + "study { replications = 2, timed = off }");
    Path out = folder.resolve("out");
    // What a release with this default would have left.
    Invocation.succeeding("study", study, "--out", out, "--set=traffic.activity=0.2");
    String table = Files.readString(out.resolve("results.csv"));
    assertThat(Invocation.of("study", study, "--out", out).err()).contains("was 0.2, is 0.05");
    Path defaults = out.resolve("defaults.conf");
    Files.writeString(defaults, Files.readString(defaults) + "traffic.activity = 0.2\n");
    Files.delete(out.resolve("units").toFile().listFiles()[0].toPath());

    assertThat(Invocation.succeeding("study", study, "--out", out).err())
        .contains("2 of 2 (1 from before)");
    assertThat(out.resolve("results.csv")).hasContent(table);
    assertThat(Invocation.of("study", study, "--out", out, "--set=traffic.activity=0.05").err())
        .contains("traffic.activity was 0.2, is 0.05");
  }

  @Test
  void aFolderKilledBeforeItStoredItsDefaultsIsNotTakenForTheFirstReleases() {
    Manifest.write(folder, Map.of("seed", "1"));
    assertThat(FolderDefaults.of(folder).changed().entrySet()).isEmpty();
    StudyFolder.open(folder, Map.of("seed", "1")).close();
    assertThat(folder.resolve("defaults.conf")).hasContent(Scenario.of().render());
  }

  @Test
  void theStoredDefaultsFollowTheListOfMeasures() throws Exception {
    StudyFolder.open(folder.resolve("before"), Map.of()).close();

    try (AutoCloseable added = Measures.ALL.add(Measure.of("added", "", "", Measure.Unit.SHARE))) {
      StudyFolder.open(folder.resolve("after"), Map.of()).close();
    }

    assertThat(folder.resolve("before/defaults.conf")).content().doesNotContain("added = null");
    assertThat(folder.resolve("after/defaults.conf")).content().contains("added = null");
  }

  @Test
  void aUsersOwnFileOfTheSameNameIsNotRead() throws IOException {
    Files.writeString(folder.resolve("defaults.conf"), "mine = 1");
    assertThat(FolderDefaults.of(folder).changed().entrySet()).isEmpty();
  }

  @Test
  void theFirstReleasesDefaultsAreThoseThatItStoredWithARun() {
    Config listed = ConfigFactory.parseResources(FolderDefaults.class, "defaults-0.1.0.conf");
    Config setForThatRun =
        ConfigFactory.parseString(
            "clock = virtual, slots = 1, receiver.algorithm = omp, dashboard.enabled = off");
    File stored =
        new File("src/test/resources/dev/grantfree/release/450aaf5/default-scenario.conf");
    assertThat(SettingValues.spelt(setForThatRun.withFallback(listed)))
        .isEqualTo(SettingValues.spelt(ConfigFactory.parseFile(stored)));
  }
}
