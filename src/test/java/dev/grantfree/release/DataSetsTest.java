package dev.grantfree.release;

import static dev.grantfree.release.Release.SECOND;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.api.Matrix;
import dev.grantfree.cli.Invocation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data sets that the second release generated, each from the scenario of the same name. */
class DataSetsTest {
  /** Slots are drawn in single precision, and its rounding differs between processors. */
  private static final double ROUNDING = 1e-5;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plain.npz",
        "long-pilots.npz",
        "many-antennas.npz",
        "dft.npz",
        "path-loss.npz",
        "cell-free.npz",
        "delayed.npz",
        "impaired.npz",
        "combined.npz",
        "plain.mat",
        "cell-free.mat",
        "delayed.mat"
      })
  void aSeedGivesTheArraysThatItGave(String file) throws IOException {
    String name = FilenameUtils.getBaseName(file);
    Path written = folder.resolve(file);
    Invocation.succeeding("generate", stored(name + ".conf"), "--count=6", "--out", written);

    Map<String, String> arrays = headers(stored(name + ".npz"));
    assertThat(arrays).containsKeys("A", "Y", "X", "active", "gains", "noise_variance");
    if (file.endsWith(".npz")) {
      assertThat(headers(written)).containsAllEntriesOf(arrays);
    }
    for (String array : arrays.keySet()) {
      assertSame(
          array, Matrix.read(written + ":" + array), Matrix.read(stored(file) + ":" + array));
    }
  }

  /** The oracle needs no training, and uses every array that it is given. */
  @ParameterizedTest
  @CsvSource({
    "plain.npz, true",
    "plain.mat, true",
    "path-loss.npz, true",
    "impaired.npz, true",
    "delayed.npz, true",
    "delayed.mat, true",
    "cell-free.npz, false",
    "cell-free.mat, false"
  })
  void recoverReadsADataSet(String file, boolean withGains) {
    Path data = stored(file);
    Path estimate = folder.resolve("estimate.npz");
    String printed =
        Invocation.succeeding(
                "recover",
                "--matrix=" + data + ":A",
                "--observations=" + data + ":Y",
                "--truth=" + data + ":X",
                withGains ? "--gains=" + data + ":gains" : "--set=cell.noise-variance=0.002",
                "--set=receiver.algorithm=oracle",
                "--out=" + estimate)
            .out();

    assertThat(Matrix.read(estimate + ":X")).hasToString(Matrix.read(data + ":X").toString());
    assertThat(printed).as("an NMSE of -10 dB or less").containsPattern("NMSE +-\\d\\d\\.\\d dB");
  }

  @ParameterizedTest
  @CsvSource({"plain.mat, gaussian", "path-loss.npz, rayleigh"})
  void trainTakesADataSetsPilots(String file, String channel) throws IOException {
    Path model = folder.resolve("model.json");
    Invocation.succeeding(
        "train",
        "--matrix=" + stored(file) + ":A",
        "--set=cell.channel=" + channel,
        "--set=receiver={threshold=posterior, period=1, layers=1}",
        "--out=" + model);

    assertThat(Release.json(model).at("/trained_for/devices").asInt()).isEqualTo(16);
    assertThat(Release.json(model).at("/trained_for/pilot_length").asInt()).isEqualTo(8);
  }

  private static Path stored(String file) {
    return SECOND.file("data/" + file);
  }

  /** Each array's name, with NumPy's description of its number type, order and shape. */
  private static Map<String, String> headers(Path npz) throws IOException {
    Map<String, String> headers = new TreeMap<>();
    try (ZipFile zip = new ZipFile(npz.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String content = new String(zip.getInputStream(entry).readAllBytes(), US_ASCII);
        headers.put(
            FilenameUtils.getBaseName(entry.getName()),
            StringUtils.substringBetween(content, "{'", "}"));
      }
    }
    return headers;
  }

  private static void assertSame(String array, Matrix written, Matrix released) {
    assertThat(written).as(array).hasToString(released.toString());
    double[] actual = entries(written);
    double[] expected = entries(released);
    double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    for (int i = 0; i < expected.length; i++) {
      // Gains span many decades, so a weak device's would be lost beside the largest.
      double scale = array.equals("gains") ? expected[i] : largest;
      assertThat(actual[i])
          .as("entry %d of %s", i, array)
          .isCloseTo(expected[i], within(ROUNDING * scale));
    }
  }

  private static double[] entries(Matrix matrix) {
    return Stream.of(matrix.real(), matrix.imaginary())
        .flatMap(Arrays::stream)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
