package dev.grantfree.io.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.grantfree.testing.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PythonExchangeTest {
  private static final Map<String, int[]> SHAPES =
      Map.of("vector", new int[] {6}, "page", new int[] {2, 3}, "cube", new int[] {2, 3, 4});

  @TempDir Path temp;

  @Test
  void numPyAndSciPyReadOurFilesAndWeReadTheirs() throws Exception {
    SHAPES.forEach(
        (name, shape) -> {
          write("ours-real-" + name, Samples.counting(1 / 7.0, 0, shape));
          write("ours-complex-" + name, Samples.counting(1 / 7.0, -2 / 7.0, shape));
        });
    runScript();

    List<String> theirs =
        Stream.of(temp.toFile().list()).filter(name -> name.matches("(real|complex)-.*")).toList();
    assertThat(theirs).hasSizeGreaterThan(70);
    for (String name : theirs) {
      int[] shape = SHAPES.get(name.split("-", 3)[1]);
      NumericArray expected = Samples.counting(1, name.startsWith("real") ? 0 : -2, shape);
      Samples.assertSame(Samples.read(temp.resolve(name)), expected);
    }
    assertThat(Samples.refusal(temp.resolve("pickled.npy"))).contains("pickled Python objects");
  }

  private void write(String stem, NumericArray array) {
    Stream.of(".npy", ".npz", ".mat", ".csv", ".tsv", ".txt")
        .limit(array.shape().length < 3 ? 6 : 3)
        .forEach(
            suffix ->
                MatrixWriter.write(new MatrixSource(temp.resolve(stem + suffix), null), array));
  }

  private void runScript() throws Exception {
    Path script = Path.of(getClass().getResource("exchange.py").toURI());
    Process python =
        new ProcessBuilder(Programs.find("python3").toString(), script.toString())
            .directory(temp.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(python.getInputStream().readAllBytes(), UTF_8);
    assumeFalse(output.contains("ModuleNotFoundError"), "python3 lacks NumPy or SciPy");
    assertThat(python.waitFor()).as(output).isZero();
  }
}
