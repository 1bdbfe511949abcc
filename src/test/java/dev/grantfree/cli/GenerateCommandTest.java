package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SyntheticSlots;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.PlainMatrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GenerateCommandTest {
  private static final String CELL =
      """
      cell { devices = 200, pilot-length = 24, antennas = 6, channel = path-loss }
      cell.path-loss { inner-radius-m = 500, outer-radius-m = 1000, transmit-power-dbm = 12 }
      receiver.false-alarm = 0.005
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"set.npz,3,rayleigh", "set.mat,3,rayleigh", "set.mat,1,gaussian"})
  void theArraysFitTheModel(String name, int antennas, String channel) {
    Path file = folder.resolve(name);
    Invocation.succeeding(
        "generate",
        "--count",
        50,
        "--out",
        file,
        "--set",
        "cell={devices=40, pilot-length=16, signal-power=2, noise-variance=0.25, antennas="
            + antennas
            + ", channel="
            + channel
            + "}");

    PlainMatrix x = plain(read(file, "X"));
    PlainMatrix noise = plain(read(file, "Y")).minus(plain(read(file, "A")).times(x));
    assertThat(read(file, "Y").shape())
        .isEqualTo(antennas == 1 ? new int[] {16, 50} : new int[] {16, antennas, 50});
    assertThat(Math.pow(noise.norm(), 2) / (16 * 50 * antennas))
        .isCloseTo(0.25, withinPercentage(15));
    assertThat(read(file, "noise_variance").real()).containsExactly(0.25);
    assertThat(read(file, "gains").real()).hasSize(40).containsOnly(2);
    assertThat(read(file, "active").real())
        .isEqualTo(
            IntStream.range(0, 40 * 50)
                .mapToDouble(i -> Math.signum(x.entries()[i % 40][i / 40 * antennas].abs()))
                .toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"du-psista", "amp", "simulation/detectors/matched_filter.py"})
  void recoverGivesTheFiguresOfAStudy(String algorithm) throws IOException {
    Path scenario = Files.writeString(folder.resolve("cell.conf"), CELL);
    Path study =
        Files.writeString(
            folder.resolve("study.conf"),
            CELL + "slots = 200, study { replications = 1, timed = off, figures = [] }");
    Path set = folder.resolve("set.npz");
    String chosen = "receiver.algorithm=" + algorithm;
    Invocation.succeeding("study", study, "--set", chosen, "--out", folder.resolve("study"));
    Invocation.succeeding("generate", scenario, "--count", 200, "--out", set);

    String printed =
        Invocation.succeeding(
                "recover",
                "--matrix",
                set + ":A",
                "--observations",
                set + ":Y",
                "--truth",
                set + ":X",
                "--gains",
                set + ":gains",
                "--set",
                chosen,
                "--set",
                "receiver.false-alarm=0.005",
                "--out",
                folder.resolve("X.npy"))
            .out();

    double missed =
        Double.parseDouble(printed.replaceAll("(?s).*Missed detection +(\\S+).*", "$1"));
    List<String> rows = Files.readAllLines(folder.resolve("study").resolve("results.csv"));
    String[] row =
        rows.stream()
            .filter(line -> line.startsWith("missed-detection,"))
            .findFirst()
            .orElseThrow()
            .split(",");
    assertThat(rows.get(0)).startsWith("measure,value,low,high");
    assertThat(missed).isBetween(Double.valueOf(row[2]), Double.valueOf(row[3]));
  }

  @ParameterizedTest
  @ValueSource(strings = {"seed=1", "receiver.algorithm=amp"})
  void theDetectedDevicesHaveTheHighestScores(String setting) {
    Path set = folder.resolve("set.mat");
    Invocation.succeeding(
        "generate",
        "--count",
        8,
        "--out",
        set,
        "--set",
        "cell={devices=60, pilot-length=30, antennas=2, channel=rayleigh}");

    Invocation.succeeding(
        "recover",
        "--matrix",
        set + ":A",
        "--observations",
        set + ":Y",
        "--set",
        setting,
        "--out",
        folder.resolve("X.npy"),
        "--detected",
        folder.resolve("d.npy"),
        "--scores",
        folder.resolve("s.csv"));

    double[] detected = read(folder.resolve("d.npy"), null).real();
    NumericArray scores = read(folder.resolve("s.csv"), null);
    Map<Double, DoubleSummaryStatistics> byDecision =
        IntStream.range(0, detected.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> detected[i], Collectors.summarizingDouble(i -> scores.real()[i])));
    assertThat(scores.shape()).containsExactly(60, 8);
    assertThat(byDecision.get(1.0).getMin()).isGreaterThan(byDecision.get(0.0).getMax());
    assertThat(byDecision.get(0.0).getAverage()).isBetween(0.5, 1.5);
  }

  @Test
  void aTrainingSetHasTheSameCellAndNoneOfTheSlotsThatAreTestedOrCalibratedOn() throws IOException {
    Path cell = Files.writeString(folder.resolve("cell.conf"), CELL);
    Path test = folder.resolve("test.npz");
    Path train = folder.resolve("train.npz");

    assertThat(Invocation.succeeding("generate", cell, "--count", 20, "--out", test).out())
        .contains("the very ones that a study tests on", "--training");
    assertThat(
            Invocation.succeeding("generate", cell, "--count", 20, "--out", train, "--training")
                .out())
        .contains("no study or run tests on them", "first replication only");

    for (String array : List.of("A", "gains")) {
      assertThat(read(train, array).real()).isEqualTo(read(test, array).real());
    }
    Scenario scenario = Scenario.parse(CELL);
    ReceiverBelief belief = scenario.belief(scenario.newOperators());
    List<Double> used = new ArrayList<>();
    for (int slot = 0; slot < 20; slot++) {
      used.add(read(test, "Y").real()[slot * 24 * 6]);
      used.add((double) SyntheticSlots.independent(belief, slot).observation().real(0, 0));
    }
    assertThat(Arrays.stream(read(train, "Y").real()).boxed()).doesNotContainAnyElementsOf(used);
    double[] x = read(train, "X").real();
    assertThat(read(train, "active").real())
        .isEqualTo(
            IntStream.range(0, 200 * 20)
                .mapToDouble(i -> x[i / 200 * 200 * 6 + i % 200] == 0 ? 0 : 1)
                .toArray());
  }

  @Test
  void mistakesAreNamedBeforeAnythingIsWritten() throws IOException {
    Path set = folder.resolve("set.mat");
    assertThat(Invocation.of("generate", "--count", 1_000_000, "--out", set).err())
        .contains("Y is over 2 GB", ".npz");
    assertThat(Invocation.of("generate", "--count", 1, "--out", folder.resolve("set.csv")).err())
        .contains(".npz or .mat");
    assertThat(folder).isEmptyDirectory();

    Invocation.succeeding(
        "generate", "--count", 2, "--out", set, "--set", "cell={devices=3, pilot-length=2}");
    for (Map.Entry<String, String> gains :
        Map.of("1 2", "must be 3 real numbers", "-3 -10 -6", "powers, not dB").entrySet()) {
      Path file = Files.writeString(folder.resolve("gains.txt"), gains.getKey());
      assertThat(
              Invocation.of(
                      "recover",
                      "--matrix",
                      set + ":A",
                      "--observations",
                      set + ":Y",
                      "--gains",
                      file,
                      "--out",
                      folder.resolve("X.npy"))
                  .err())
          .contains("gains.txt", gains.getValue());
    }
  }

  @Test
  void pilotsThatNoArrayCanHoldAreRefusedWithTheirSize() {
    Invocation refused =
        Invocation.of(
            "generate",
            "--count=1",
            "--out",
            folder.resolve("set.npz"),
            "--set=cell={devices=1000000, pilot-length=10000}");

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("10000 x 1000000", "limit", "GB of memory");
  }

  private static NumericArray read(Path file, String name) {
    return MatrixFiles.read(new MatrixSource(file, name));
  }

  private static PlainMatrix plain(NumericArray array) {
    return PlainMatrix.of(
        array.reshaped(array.length(0), array.size() / array.length(0)).toMatrix(1));
  }
}
