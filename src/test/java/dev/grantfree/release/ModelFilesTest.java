package dev.grantfree.release;

import static dev.grantfree.release.Release.FIRST;
import static dev.grantfree.release.Release.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.api.Matrix;
import dev.grantfree.api.Simulation;
import dev.grantfree.api.Summary;
import dev.grantfree.cli.Invocation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Models that the releases trained. Those of the first have format 1, and are for the matrix A in
 * real.npz or complex.npz. Those of the second have format 2, and are each for one of its data
 * sets.
 */
class ModelFilesTest {
  /** Rounding differs between processors, and layers amplify it. */
  private static final double SAME_ESTIMATE_DB = -60;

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
    Path data = FIRST.file("models/" + numbers + ".npz");
    Path estimate = folder.resolve("estimate.npz");
    Invocation.succeeding(
        "recover",
        "--matrix=" + data + ":A",
        "--observations=" + data + ":Y",
        "--model=" + FIRST.file("models/" + numbers + "-" + sketch + ".json"),
        "--out=" + estimate);
    assertThat(nmseDb(Matrix.read(estimate + ":X"), Matrix.read(data + ":X")))
        .isLessThan(releasedNmseDb + 0.5);
  }

  @ParameterizedTest
  @CsvSource({
    "shortlist, plain",
    "shortlist-refit, dft",
    "onsager, long-pilots",
    "onsager-shortlist, long-pilots",
    "whitened, many-antennas",
    "whitened-shortlist, path-loss",
    "delayed, delayed"
  })
  void aFormat2ModelGivesTheEstimateThatItGave(String model, String dataSet) {
    Matrix estimate =
        recover(model, dataSet, "--gains=" + SECOND.file("data/" + dataSet + ".npz") + ":gains");
    assertThat(nmseDb(estimate, releasedEstimate(model + "-x"))).isLessThan(SAME_ESTIMATE_DB);
  }

  @ParameterizedTest
  @CsvSource({
    "shortlist, plain",
    "onsager, long-pilots",
    "whitened, many-antennas",
    "cell-free, cell-free"
  })
  void aFormat2ModelGivesTheEstimateThatItGaveWithoutGains(String model, String dataSet) {
    Matrix estimate =
        recover(model, dataSet, "--set=cell.signal-power=1", "--set=cell.noise-variance=0.5");
    assertThat(nmseDb(estimate, releasedEstimate(model + "-x-without-gains")))
        .isLessThan(SAME_ESTIMATE_DB);
  }

  /** Without retries, the slots do not depend on the calibrated threshold, and so nor does NMSE. */
  @ParameterizedTest
  @CsvFileSource(resources = "35d9b1a/models/models.csv", numLinesToSkip = 1)
  void aFormat2ModelServesARunAsItDid(String model, String dataSet, double releasedNmseDb) {
    Summary summary =
        Simulation.of(
                SECOND.file("data/" + dataSet + ".conf"),
                "clock=virtual",
                "slots=20",
                "traffic.retries=0",
                "trainer.enabled=off",
                "receiver.model=" + SECOND.file("models/" + model + ".json"))
            .run();
    assertThat(summary.nmseDb().orElseThrow()).isCloseTo(releasedNmseDb, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "FIRST, run, models/P2-l8-gaussian-T4.json",
    "SECOND, run-folders/shortlist, models/P2-l8-shortlist-T4-posterior.json"
  })
  void aStoredRunsModelServesItsScenario(Release release, String run, String model) {
    Path stored = release.file(run);
    Simulation simulation =
        Simulation.of(stored.resolve("scenario.conf"), "receiver.model=" + stored.resolve(model));
    assertThat(simulation.run().nmseDb().orElseThrow()).isNegative();
  }

  @Test
  void aNewModelHasTheFieldsOfAnOldOne() throws IOException {
    Path model = folder.resolve("model.json");
    Invocation.succeeding(
        "train",
        "--matrix=" + FIRST.file("models/complex.npz") + ":A",
        "--set=cell.channel=rayleigh",
        "--set=receiver.period=2",
        "--set=receiver.layers=2",
        "--out=" + model);
    assertThat(Release.fields(model))
        .containsSubsequence(Release.fields(FIRST.file("models/complex-gaussian.json")));
  }

  private Matrix recover(String model, String dataSet, String... flags) {
    Path data = SECOND.file("data/" + dataSet + ".npz");
    Path estimate = folder.resolve("estimate.npz");
    Stream<String> common =
        Stream.of(
            "recover",
            "--matrix=" + data + ":A",
            "--observations=" + data + ":Y",
            "--model=" + SECOND.file("models/" + model + ".json"),
            "--set=traffic.activity=0.125",
            // Not the release's seed, which shows that the calibration's slots play no part.
            "--set=seed=2",
            "--out=" + estimate);
    Invocation.succeeding(Stream.concat(common, Stream.of(flags)).toArray());
    return Matrix.read(estimate + ":X");
  }

  private static Matrix releasedEstimate(String name) {
    return Matrix.read(SECOND.file("models/" + name + ".npz") + ":X");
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
