package dev.grantfree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class StudyCommandTest {
  /** The first replication of the grid, after which the halting detector has its turn. */
  private static final int TRIALS_BEFORE_THE_KILL = 8;

  private static final String STUDY =
      """
      cell { devices = 96, pilot-length = 48 }
      slots = 300
      study {
        timed = off
        stop-at-errors = 600
        figures = []
        variants {
          Learned { grid.receiver { layers = [2, 3], refit = [off, on], period = [1, 2] } }
          Halting { receiver.algorithm = dev.grantfree.cli.HaltingDetector }
        }
      }
      """;

  @TempDir Path folder;

  @Test
  @Timeout(300)
  void aStudyKilledAndStartedAgainGivesTheFiguresOfAnUnbrokenOne() throws Exception {
    Path study = Files.writeString(folder.resolve("study.conf"), STUDY);
    Path broken = folder.resolve("broken");
    runUntilKilled(study, broken);
    assertThat(broken.resolve("results.csv")).doesNotExist();

    assertThat(Invocation.succeeding("study", study, "--out", broken).err())
        .contains("(" + TRIALS_BEFORE_THE_KILL + " from before)");
    Invocation.succeeding("study", study, "--out", folder.resolve("whole"), "--set", "threads=3");
    assertThat(broken.resolve("results.csv"))
        .hasSameBinaryContentAs(folder.resolve("whole/results.csv"));
  }

  @Test
  void aStudyWritesItsOutputsAndKeepsThemFromOtherSettings() throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("study.conf"),
            "cell {devices = 32, pilot-length = 16}, slots = 20, receiver.algorithm = ista\n"
                + "study {replications = 1, grid.receiver.layers = [2, 4]}");
    Path results = folder.resolve("out");
    assertThat(Invocation.succeeding("study", study, "--out", results).out())
        .contains("T=4", "Multiply-adds per slot", "Time per slot");
    assertThat(results.resolve("figures/nmse-db-by-time-ms.svg")).isNotEmptyFile();
    for (String kind : List.of("png", "pdf", "csv")) {
      assertThat(results.resolve("figures/nmse-db-by-multiply-adds." + kind)).isNotEmptyFile();
    }
    assertThat(results.resolve("report.html"))
        .content(UTF_8)
        .contains("On the front by", "src=\"data:image/svg+xml")
        .doesNotContainPattern("(src|href)=\"(?!data:)");
    String before = Files.readString(results.resolve("results.csv"));

    Invocation other =
        Invocation.of("study", study, "--out", results, "--set", "cell.noise-variance=0.5");
    assertThat(other.status()).isEqualTo(2);
    assertThat(other.err()).contains("cell.noise-variance was 0.01, is 0.5");
    assertThat(results.resolve("results.csv")).hasContent(before);
  }

  private static void runUntilKilled(Path study, Path results) throws Exception {
    Process process =
        ChildJvm.of(
                List.of(
                    ChildJvm.VECTORS,
                    "-XX:TieredStopAtLevel=4",
                    "-D" + HaltingDetector.PROPERTY + "=true"),
                Main.class,
                List.of("study", study, "--set=threads=1", "--out=" + results))
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(HaltingDetector.STATUS);
  }
}
