package dev.grantfree.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.MatrixWriter;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.testing.TestCell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelFileTest {
  @TempDir Path folder;

  @Test
  void eachDeviceHasAPositionOfItsOwnWhoseGainIsRelativeToTheFilesMean() throws IOException {
    Files.writeString(folder.resolve("h.csv"), "1e-6,1e-6\n0,2e-6\n3e-6,1e-6\n4e-6,0\n");
    Scenario scenario = scenario("cell { channel-file = h.csv, devices = 4, pilot-seed = 1 }");
    float[] gains = gains(scenario);

    float[] rising = gains.clone();
    Arrays.sort(rising);
    assertThat(rising).containsExactly(new float[] {0.25f, 0.5f, 1.25f, 2}, within(1e-6f));
    assertThat(gains(scenario.with("seed", 2))).isEqualTo(gains);
    assertThat(gains(scenario.with("cell.pilot-seed", 2))).isNotEqualTo(gains);
    assertThat(scenario.with("cell.pilot-seed", 2).cell().channel().toString())
        .isNotEqualTo(scenario.cell().channel().toString());
    assertThat(Scenario.parse(scenario.render()).cell().antennas()).isEqualTo(2);
  }

  @Test
  void aSlotHasTheFilesChannelOnEachSubcarrierTimesOneNewPhase() throws IOException {
    NumericArray file = NumericArray.zeros("h", true, 1, 3, 2);
    Arrays.setAll(file.real(), i -> i + 1);
    Arrays.setAll(file.imaginary(), i -> 2 - i * i);
    MatrixWriter.write(new MatrixSource(folder.resolve("h.mat"), "H"), file);
    Scenario scenario =
        scenario(
            "cell { channel-file = \"h.mat:H\", devices = 1, pilot-length = 5, noise-variance = 0 }");
    TrueUplink truth = TestCell.uplink(Scenario.parse(scenario.render()));
    Matrix pilot = truth.pilots().toMatrix();

    Complex sum = Complex.ZERO;
    for (int slot = 0; slot < 400; slot++) {
      Matrix y =
          SlotGenerator.transmit(truth, new int[1], scenario.conditions(), slot, slot)
              .observation();
      List<Complex> phases = new ArrayList<>();
      for (int i = 0; i < 10; i++) {
        int entry = i % 5 % 3 + 3 * (i / 5);
        phases.add(
            new Complex(y.real(i % 5, i / 5), y.imaginary(i % 5, i / 5))
                .divide(new Complex(pilot.real(i % 5, 0), pilot.imaginary(i % 5, 0)))
                .divide(new Complex(file.real()[entry], file.imaginary()[entry]))
                .multiply(file.rootMeanSquare()));
      }
      assertThat(phases.get(0).abs()).isCloseTo(1, within(1e-4));
      assertThat(phases).allMatch(phase -> phase.subtract(phases.get(0)).abs() < 1e-4);
      sum = sum.add(phases.get(0));
    }
    assertThat(sum.abs() / 400).isLessThan(0.15);
  }

  @Test
  void aMatrixHoldsSubcarriersIfTheScenarioSaysThatThereIsOneAntenna() throws IOException {
    Files.writeString(folder.resolve("h.csv"), "1,2,3\n4,5,6\n");

    CellSettings cell =
        scenario("cell { channel-file = h.csv, devices = 2, antennas = 1, subcarriers = 3 }")
            .cell();

    assertThat(cell.antennas()).isEqualTo(1);
    assertThat(cell.channel().variesOverPilot()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2;3,4 | devices = 3 | too few positions for 3 devices",
        "1,2;0,0 | devices = 1 | position 2 (counted from 1) is all zeros",
        "0,0;0,0 | devices = 1 | position 1 (counted from 1) is all zeros",
        "1,2;3,NaN | devices = 2 | NaN",
        "1,2;3,4 | devices = 2, antennas = 4 | cell.antennas is 4, but",
        "1,2;3,4 | devices = 2, subcarriers = 12 | is 2 x 1 x 2 (positions x subcarriers x antennas)"
      })
  void aFileThatDoesNotFitIsRefused(String rows, String settings, String cause) throws IOException {
    Files.writeString(folder.resolve("h.csv"), rows.replace(';', '\n'));

    assertThatThrownBy(() -> scenario("cell { channel-file = h.csv, " + settings + " }"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("h.csv", cause);
  }

  @Test
  void theBuiltInChannelsSettingsGetAWarning() throws IOException {
    Files.writeString(folder.resolve("h.csv"), "1,2\n3,4\n");
    Scenario scenario =
        scenario(
            """
        cell { channel-file = h.csv, devices = 2, snr-db = 3, pilot-seed = 1 }
        cell { channel = path-loss, neighbours = 6, doppler-hz = 5, multipath.profile = tdl-a, subcarrier-spacing-khz = 30 }
        """);

    assertThat(UnusedSettings.of(scenario).warnings())
        .hasSize(5)
        .allMatch(line -> line.endsWith("has no effect with cell.channel-file"));
  }

  private static float[] gains(Scenario scenario) {
    return TestCell.uplink(scenario).gains().overall();
  }

  private Scenario scenario(String text) throws IOException {
    return Scenario.load(
        Optional.of(Files.writeString(folder.resolve("cell.conf"), text)), List.of());
  }
}
