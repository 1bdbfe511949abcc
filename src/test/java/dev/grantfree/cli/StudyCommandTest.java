package dev.grantfree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class StudyCommandTest {
  private static final int TRIALS = 24;
  private static final String STUDY =
      """
      cell { devices = 96, pilot-length = 48 }
      slots = 300
      study {
        timed = off
        stop-at-errors = 600
        figures = []
        grid { receiver.layers = [2, 3], receiver.refit = [off, on], receiver.period = [1, 2] }
      }
      """;

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  @Timeout(300)
  void aStudyKilledAndStartedAgainGivesTheFiguresOfAnUnbrokenOne() throws Exception {
    Path study = Files.writeString(folder.resolve("study.conf"), STUDY);
    Path broken = folder.resolve("broken");
    killAfterSomeTrials(study, broken);
    long survivors = finishedTrials(broken);
    assertThat(survivors).isBetween(3L, TRIALS - 1L);
    assertThat(broken.resolve("results.csv")).doesNotExist();

    assertThat(run(study, broken)).isZero();
    assertThat(err.toString()).contains("(" + survivors + " from before)");
    assertThat(run(study, folder.resolve("whole"), "--set", "threads=3")).isZero();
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
    assertThat(run(study, results)).isZero();
    assertThat(out.toString()).contains("T=4", "Multiply-adds per slot", "Time per slot");
    assertThat(results.resolve("figures/nmse-db-by-time-ms.svg")).isNotEmptyFile();
    for (String kind : List.of("png", "pdf", "csv")) {
      assertThat(results.resolve("figures/nmse-db-by-multiply-adds." + kind)).isNotEmptyFile();
    }
    assertThat(results.resolve("report.html"))
        .content(UTF_8)
        .contains("On the front by", "src=\"data:image/svg+xml")
        .doesNotContainPattern("(src|href)=\"(?!data:)");
    String before = Files.readString(results.resolve("results.csv"));

    assertThat(run(study, results, "--set", "cell.noise-variance=0.5")).isEqualTo(2);
    assertThat(err.toString()).contains("cell.noise-variance was 0.01, is 0.5");
    assertThat(results.resolve("results.csv")).hasContent(before);
  }

  private static void killAfterSomeTrials(Path study, Path results) throws Exception {
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--add-modules=jdk.incubator.vector",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "study",
            study.toString(),
            "--set=threads=1",
            "--out=" + results);
    Process process = new ProcessBuilder(command).start();
    try {
      while (!Files.exists(results.resolve("units")) || finishedTrials(results) < 3) {
        assertThat(process.waitFor(10, TimeUnit.MILLISECONDS)).as("ended by itself").isFalse();
      }
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  private static long finishedTrials(Path results) throws IOException {
    try (Stream<Path> files = Files.list(results.resolve("units"))) {
      return files.filter(file -> file.toString().endsWith(".json")).count();
    }
  }

  private int run(Path study, Path results, String... more) {
    Stream<String> start = Stream.of("study", study.toString(), "--out", results.toString());
    return Main.execute(
        new PrintWriter(out),
        new PrintWriter(err),
        Stream.concat(start, Stream.of(more)).toArray(String[]::new));
  }
}
