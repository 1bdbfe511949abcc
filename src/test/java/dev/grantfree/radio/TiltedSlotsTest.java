package dev.grantfree.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.scenario.Scenario;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TiltedSlotsTest {
  private static final int PAIRS = 800;

  static Stream<String> radios() {
    return Stream.of(
        "cell { channel = gaussian, antennas = 1, snr-db = 10 }",
        "cell.snr-db = 60, traffic.senders = 3",
        "cell { snr-db = 20, antennas = 8 }, traffic.senders = 12",
        "cell { channel = path-loss, neighbours = 6 }",
        "cell { channel = cell-free, access-points = 3 }",
        "cell { snr-db = 5, max-delay = 2, impairments { frequency-offset = 0.05, adc-bits = 2 } }",
        "cell { snr-db = 5, subcarriers = 2, subcarrier-spacing-khz = 480, multipath.profile = tdl-c }, data.symbols = 4");
  }

  @ParameterizedTest
  @MethodSource("radios")
  void weightedSlotsHaveThePlainSlotsProbabilities(String radio) {
    Scenario scenario = scenario(radio);
    TiltedSlots slots = new TiltedSlots(uplink(scenario), scenario.conditions(), 1);
    SummaryStatistics counted = new SummaryStatistics();
    SummaryStatistics weighted = new SummaryStatistics();
    for (int index = 0; index < PAIRS; index++) {
      double plain = slots.plain(index).weight();
      double tilted = slots.tilted(-1 - index).weight();
      // Each is the integral of pq / (p + q), if p and q are the densities that the weights assume.
      counted.addValue(2 - plain);
      weighted.addValue(tilted);
    }
    double error = Math.sqrt((counted.getVariance() + weighted.getVariance()) / PAIRS);
    assertThat(weighted.getMean()).isCloseTo(counted.getMean(), within(3.5 * error));
    assertThat(error).isLessThan(0.1 * counted.getMean());
  }

  @ParameterizedTest
  @MethodSource("radios")
  void aPlainSlotIsTheOneThatIsDrawnWithoutWeights(String radio) {
    Scenario scenario = scenario(radio);
    Uplink uplink = uplink(scenario);
    TiltedSlots slots = new TiltedSlots(uplink, scenario.conditions(), 1);
    for (int seed = 0; seed < 5; seed++) {
      Transmission usual = SlotGenerator.draw(uplink, scenario.conditions(), seed);
      Transmission plain = slots.plain(seed).slot();
      assertThat(plain.observation().data()).isEqualTo(usual.observation().data());
      assertThat(plain.signal().values()).isEqualTo(usual.signal().values());
      assertThat(plain.impairments()).isEqualTo(usual.impairments());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "impairments.rician-k-db = 3",
        "impairments.antenna-correlation = 0.5",
        "doppler-hz = 100",
        "multipath.profile = tdl-d"
      })
  void otherFadingCannotBeWeighted(String setting) {
    assertThat(TiltedSlots.obstacle(uplink(scenario("cell." + setting)).propagation())).isPresent();
  }

  private static Scenario scenario(String radio) {
    return Scenario.parse(
        "cell { devices = 24, pilot-length = 8, antennas = 2, channel = rayleigh }, traffic.activity = 0.1\n"
            + radio);
  }

  private static Uplink uplink(Scenario scenario) {
    return scenario.trueUplink(scenario.cell().drawPilots(scenario.seed()));
  }
}
