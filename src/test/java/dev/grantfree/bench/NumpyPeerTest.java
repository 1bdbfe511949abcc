package dev.grantfree.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumpyPeerTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void thePeerRunsTheSameLayersAsWeDo(int antennas) {
    BenchCell cell =
        new BenchCell(
            "test",
            "cell { devices = 200, pilot-length = 120, antennas = "
                + antennas
                + ", channel = "
                + (antennas > 1 ? "rayleigh }" : "gaussian }"),
            10);
    OwnContender ours =
        OwnContender.of(
            cell,
            KernelKind.GRAM,
            IstaConfiguration.learned(cell.papersConfiguration().schedule().withLayers(9), 0));
    double nmseDb = ours.run(10, 1).nmseDb();

    try (NumpyPeer peer = start(cell)) {
      assertThat(peer.psista(ours).run(10, 1).nmseDb()).isCloseTo(nmseDb, within(0.01));
      assertThat(peer.psista(ours).run(10, 4).nmseDb()).isCloseTo(nmseDb, within(0.01));
      assertThat(peer.psista(ours).choosingAccuracy().nmseDb())
          .isCloseTo(ours.choosingAccuracy().nmseDb(), within(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "devices = 512, pilot-length = 256",
        "devices = 300, pilot-length = 30, antennas = 40, channel = path-loss, path-loss.inner-radius-m = 400"
      })
  void thePeersAmpIsAsAccurateAsOurs(String settings) {
    BenchCell cell = new BenchCell("test", "cell { " + settings + " }", 60);
    double ours = OwnContender.baseline(cell, KernelKind.GRAM, "amp", 25).run(60, 1).nmseDb();

    try (NumpyPeer peer = start(cell)) {
      assertThat(peer.baseline("amp", 25).run(60, 16).nmseDb()).isCloseTo(ours, within(0.3));
    }
  }

  @Test
  void thePeersPlainCoordinateDescentMissesAsManyAsOurs() {
    BenchCell cell =
        new BenchCell(
            "test",
            "cell { devices = 200, pilot-length = 20, antennas = 16, channel = rayleigh, snr-db = 0 }, traffic.activity = 0.15, receiver.false-alarm = 0.02",
            30);
    double ours =
        OwnContender.baseline(cell, KernelKind.GRAM, "covariance", 10).accuracy().missed();

    try (NumpyPeer peer = start(cell)) {
      assertThat(peer.baseline("covariance", 10).accuracy().missed())
          .isCloseTo(ours, withinPercentage(10));
    }
  }

  private static NumpyPeer start(BenchCell cell) {
    Optional<NumpyPeer> peer = NumpyPeer.start(cell);
    assumeTrue(peer.isPresent(), "python3 with NumPy was not found");
    return peer.get();
  }
}
