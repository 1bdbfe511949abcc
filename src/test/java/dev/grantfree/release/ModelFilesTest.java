package dev.grantfree.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.api.Matrix;
import dev.grantfree.cli.Invocation;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models that the release trained, each for the matrix A in real.npz or complex.npz. */
class ModelFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "real, exact, -20.7",
    "real, gaussian, -13.0",
    "real, count, -13.2",
    "real, row-blocks, -13.6",
    "complex, exact, -28.7",
    "complex, gaussian, -34.5"
  })
  void aModelRecoversAsWellAsItDid(String numbers, String sketch, double releasedNmseDb) {
    Path data = Release.file("models/" + numbers + ".npz");
    Path estimate = folder.resolve("estimate.npz");
    Invocation.succeeding(
        "recover",
        "--matrix=" + data + ":A",
        "--observations=" + data + ":Y",
        "--model=" + Release.file("models/" + numbers + "-" + sketch + ".json"),
        "--out=" + estimate);
    assertThat(nmseDb(Matrix.read(estimate + ":X"), Matrix.read(data + ":X")))
        .isLessThan(releasedNmseDb + 0.5);
  }

  @Test
  void aNewModelHasTheFieldsOfAnOldOne() throws IOException {
    Path model = folder.resolve("model.json");
    Invocation.succeeding(
        "train",
        "--matrix=" + Release.file("models/complex.npz") + ":A",
        "--set=cell.channel=rayleigh",
        "--set=receiver.period=2",
        "--set=receiver.layers=2",
        "--out=" + model);
    assertThat(Release.fields(model))
        .containsSubsequence(Release.fields(Release.file("models/complex-gaussian.json")));
  }

  private static double nmseDb(Matrix estimate, Matrix truth) {
    double error = 0;
    double energy = 0;
    for (int row = 0; row < truth.rows(); row++) {
      for (int column = 0; column < truth.columns(); column++) {
        double real = truth.real(row, column);
        double imaginary = truth.imaginary(row, column);
        error += Math.pow(estimate.real(row, column) - real, 2);
        error += Math.pow(estimate.imaginary(row, column) - imaginary, 2);
        energy += real * real + imaginary * imaginary;
      }
    }
    return 10 * Math.log10(error / energy);
  }
}
