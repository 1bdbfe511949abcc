package dev.grantfree.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.StartingModels;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumpyPeerTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void thePeerRunsTheSameLayersAsWeDo(int antennas) {
    BenchCell cell = new BenchCell(200, 120, antennas, 0.05, 10);
    Model model =
        StartingModels.forTraining(
            cell.setting(KernelKind.GRAM).kernel(), cell.papersSchedule().withLayers(9));
    double ours = OwnContender.of(cell, KernelKind.GRAM, model).run(10, 1).nmseDb();

    try (NumpyPeer peer = start(cell)) {
      assertThat(peer.psista(model).run(10, 1).nmseDb()).isCloseTo(ours, within(0.01));
      assertThat(peer.psista(model).run(10, 4).nmseDb()).isCloseTo(ours, within(0.01));
    }
  }

  @Test
  void thePeersAmpIsAsAccurateAsOurs() {
    BenchCell cell = new BenchCell(512, 256, 1, 0.05, 60);
    double ours = OwnContender.baseline(cell, KernelKind.GRAM, "amp", 15).run(60, 1).nmseDb();

    try (NumpyPeer peer = start(cell)) {
      assertThat(peer.amp(15).run(60, 16).nmseDb()).isCloseTo(ours, within(0.3));
    }
  }

  private static NumpyPeer start(BenchCell cell) {
    Optional<NumpyPeer> peer = NumpyPeer.start(cell);
    assumeTrue(peer.isPresent(), "python3 with NumPy was not found");
    return peer.get();
  }
}
