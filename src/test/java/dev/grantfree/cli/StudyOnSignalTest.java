package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.api.Cell;
import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.api.Matrix;
import dev.grantfree.testing.ChildJvm;
import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Ends a JVM in the middle of a study, as SIGTERM does. */
@Timeout(120)
class StudyOnSignalTest {
  @TempDir Path folder;

  @Test
  void whatBreaksWhileTheJvmEndsIsNotReported() throws Exception {
    assertThat(errorsOf(true)).contains("Stopped.").doesNotContain("grantfree:", "closed");
  }

  @Test
  void aFigureCanStillBeDrawnWhileTheJvmEnds() throws Exception {
    assertThat(errorsOf(false)).contains("Stopped.").doesNotContain("grantfree:");
    assertThat(folder.resolve("out/figures/last.png")).isNotEmptyFile();
  }

  private String errorsOf(boolean breaks) throws Exception {
    Path study =
        Files.writeString(
            folder.resolve("study.conf"),
            """
        cell { devices = 8, pilot-length = 4 }, slots = 8, threads = 1
        receiver.algorithm = "%s"
        study { replications = 1, timed = off, figures = [{ x = false-alarm, y = top-k-missed, name = last }] }
        """
                .formatted(Ending.class.getName()));
    Process process =
        ChildJvm.of(
                List.of("-Dbreaks=" + breaks),
                Ending.class,
                List.of("study", study.toString(), "--out=" + folder.resolve("out")))
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    String errors = process.errorReader().lines().collect(Collectors.joining("\n"));
    assertThat(process.waitFor()).as(errors).isEqualTo(143);
    return errors;
  }

  /** Starts the JVM's end from within a trial, and holds that end up until the command returns. */
  public static final class Ending implements Detector {
    private static final CompletableFuture<Boolean> EXITING = new CompletableFuture<>();

    public static void main(String[] arguments) {
      CompletableFuture<Integer> status = new CompletableFuture<>();
      // Figures load their font once, which cannot begin after the signal.
      var unused = new Figure("first", "", Axis.linear("x"), Axis.linear("y"), List.of()).svg();
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    EXITING.complete(true);
                    status.join();
                  }));
      status.complete(
          Main.execute(new PrintWriter(System.out), new PrintWriter(System.err), arguments));
    }

    @Override
    public void prepare(Cell cell) {
      new Thread(() -> System.exit(143)).start();
      EXITING.join();
      if (Boolean.getBoolean("breaks")) {
        throw new UncheckedIOException(new IOException("closed"));
      }
    }

    @Override
    public Detection detect(Matrix observation) {
      return Detection.of(new double[8]);
    }
  }
}
