package dev.grantfree.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cli.Invocation;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChangedDetectorTest {
  private static final String STUDY =
      """
      cell { devices = 32, pilot-length = 16 }, slots = 20
      study { replications = 1, timed = off, figures = [] }
      study.grid.receiver.algorithm = [omp, First, Second]
      """;
  private static final String DETECTOR =
      """
      import dev.grantfree.api.*;
      public class %s implements Detector {
        public void prepare(Cell cell) {}
        public Detection detect(Matrix y) {
          double[] scores = new double[32];
          java.util.Arrays.setAll(scores, i -> %s * Math.abs(y.real(i / 2, 0)));
          return Detection.of(scores);
        }
      }
      """;
  private static final String HELPER = "class Helper { static double scale() { return %s; } }";

  @TempDir Path folder;

  @Test
  void onlyTheTrialsOfADetectorWhoseCodeChangedRunAgain() throws IOException {
    compile("Helper", HELPER.formatted(2));
    compile("First", DETECTOR.formatted("First", "Helper.scale()"));
    compile("Second", DETECTOR.formatted("Second", 2.5));
    assertThat(study()).contains("Trials: 0 of 3");

    compile("Second", DETECTOR.formatted("Second", 2.5));
    compile("Unused", "class Unused {}");
    assertThat(study()).contains("(3 from before)");

    compile("Second", DETECTOR.formatted("Second", 3.5));
    assertThat(study()).contains("(2 from before)");

    compile("Helper", HELPER.formatted(3));
    assertThat(study()).contains("(2 from before)");
    assertThat(study()).contains("(3 from before)");
  }

  private void compile(String name, String source) throws IOException {
    Path file = Files.writeString(folder.resolve(name + ".java"), source);
    String classPath = System.getProperty("java.class.path") + File.pathSeparator + folder;
    String[] arguments = {"-proc:none", "-cp", classPath, file.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
  }

  /** With the classes loaded anew, as at each start of the program. */
  private String study() throws IOException {
    Path file = Files.writeString(folder.resolve("study.conf"), STUDY);
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, usual)) {
      Thread.currentThread().setContextClassLoader(loader);
      return Invocation.succeeding("study", file, "--out", folder.resolve("out")).err();
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }
}
