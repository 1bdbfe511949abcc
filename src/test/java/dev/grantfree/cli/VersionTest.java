package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests run on classes outside any jar, as a checkout does. */
class VersionTest {
  private final String version;

  VersionTest() throws IOException {
    // The project's own version comes before any dependency's.
    version =
        StringUtils.substringBetween(
            Files.readString(Path.of("pom.xml")), "<version>", "</version>");
  }

  @Test
  void aCheckoutPrintsTheVersionOfThePom() {
    assertThat(Invocation.succeeding("--version").out().strip()).isEqualTo("grantfree " + version);
  }

  @Test
  void aStudyNamesTheVersionThatMadeItsTrials(@TempDir Path folder) throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("study.conf"),
            """
            slots = 4
            cell { devices = 16, pilot-length = 8 }
            receiver.algorithm = omp
            study { replications = 1, timed = off, figures = [] }
            """);
    Invocation.succeeding("study", study, "--out", folder.resolve("results"));
    assertThat(folder.resolve("results/report.html"))
        .content()
        .contains("made by grantfree " + version + " (code ");
  }

  @Test
  void theManualNamesThisVersionsLibraryAndArchive() throws IOException {
    assertThat(Files.readString(Path.of("docs", "library.md")))
        .contains(
            "<version>" + version + "</version>",
            "target/grantfree-" + version + "-",
            "grantfree-" + version + "/grantfree");
  }
}
