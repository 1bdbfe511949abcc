package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.bench.Benchmark;
import dev.grantfree.core.Names;
import dev.grantfree.io.Installation;
import dev.grantfree.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class FindingThingsTest {
  @TempDir Path folder;

  @Test
  void everyExampleIsListedUnderANameOfItsOwnWithADescription() {
    List<Example> all =
        Stream.of("simulation", "simulation/studies")
            .flatMap(place -> Example.in(Path.of(place)).stream())
            .toList();
    assertThat(all)
        .extracting(Example::name)
        .doesNotHaveDuplicates()
        .contains("fengler-small", "antennas");
    assertThat(all).extracting(Example::description).allMatch(text -> text.matches(".{10,}[.?]"));
    assertThat(Invocation.succeeding("examples").out())
        .contains(all.stream().map(example -> "  " + example.name() + " ").toList())
        .contains("Replays an uplink log.");
  }

  @Test
  void anExampleRunsByNameWithTheFilesBesideIt() {
    Invocation run =
        Invocation.of(
            "run",
            "trace",
            "--set=cell.pilot-length=16",
            "--out",
            folder,
            "--set=slots=5",
            "--set=clock=virtual",
            "--set=receiver.algorithm=omp",
            "--set=dashboard.enabled=off");
    assertThat(run.err()).contains("Using " + Path.of("simulation/trace.conf").toAbsolutePath());
    assertThat(run.out()).contains("Finished");
    assertThat(folder.resolve("scenario.conf")).content().contains("meters.csv");
  }

  @Test
  void aWrongNameOrCommandIsAnsweredWithTheRightOne() {
    assertThat(Invocation.of("run", "fengler-smal").err())
        .contains("the nearest example is fengler-small");
    assertThat(Invocation.of("run", "antennas").err()).contains("grantfree study");
    assertThat(Invocation.of("study", "overload").err()).contains("grantfree run");
    assertThat(Invocation.of("run", "overload.conf").err())
        .contains("overload.conf")
        .doesNotContain("Using");
  }

  @Test
  void theExamplesAreFoundAboveAnArchivesJarAndNotAboveALoneOne() throws IOException {
    Path jar = folder.resolve("lib/grantfree.jar");
    assertThat(Installation.above(jar)).isEmpty();
    Files.createFile(Files.createDirectory(folder.resolve("simulation")).resolve("default.conf"));
    assertThat(Installation.above(jar)).contains(new Installation(folder));
  }

  @Test
  void everyHelpEndsWithAPageThatExists() {
    for (String command : new CommandLine(Main.class).getSubcommands().keySet()) {
      assertThat(manual(Invocation.succeeding("help", command))).isRegularFile();
    }
    assertThat(manual(Invocation.succeeding("--help"))).hasFileName("README.md").isRegularFile();
    assertThat(manual(Invocation.succeeding("study", "--help"))).hasFileName("studies.md");
    assertThat(manual(Invocation.succeeding("generate", "--help"))).hasFileName("files.md");
  }

  @Test
  void theBenchmarksHelpNamesItsParts() {
    assertThat(Invocation.succeeding("bench", "--help").out())
        .containsIgnoringWhitespaces(String.join(", ", Names.all(Benchmark.class)));
  }

  @Test
  void aSettingsMeaningIsTheCommentsAboveAndBesideIt() {
    assertThat(
            Setting.of(
                ConfigFactory.parseString(
                    """
        # Of the file.

        z = 1e10  # beside
        # Of the block.
        block {
          # Above, on
          # two lines.
          b = null
          a = [1, 2]
          options {}  # free
        }
        """)))
        .containsExactly(
            new Setting("z", "1e10", "beside", ""),
            new Setting("block.b", "null", "Above, on two lines.", "Of the block."),
            new Setting("block.a", "[1,2]", "", "Of the block."),
            new Setting("block.options", "{}", "free", "Of the block."));
  }

  @Test
  void theDefaultsListedAreThoseOfAScenario() {
    Config listed =
        ConfigFactory.parseString(
            Setting.all().stream()
                .map(setting -> setting.key() + " = " + setting.defaultValue())
                .collect(Collectors.joining("\n")));
    assertThat(listed.entrySet())
        .isEqualTo(ConfigFactory.parseString(Scenario.of().render()).entrySet());
  }

  @Test
  void aWordFindsSettingsByKeyOrMeaning() {
    assertThat(Invocation.succeeding("settings", "Pilot length").out())
        .contains("cell.pilot-length = 512")
        .doesNotContain("dashboard");
    assertThat(Invocation.succeeding("settings", "backpressure").out())
        .contains("receiver.overflow");
    Invocation none = Invocation.of("settings", "antenas");
    assertThat(none.status()).isEqualTo(2);
    assertThat(none.err()).contains("the nearest is cell.antennas");
  }

  private static Path manual(Invocation help) {
    return Path.of(StringUtils.substringAfterLast(help.out(), "Manual: ").strip());
  }
}
