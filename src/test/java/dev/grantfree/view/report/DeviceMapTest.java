package dev.grantfree.view.report;

import static dev.grantfree.testing.SlotRecords.dropped;
import static dev.grantfree.testing.SlotRecords.onTime;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.radio.Placement;
import dev.grantfree.scenario.Scenario;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DeviceMapTest {
  @Test
  void eachDeviceOfASmallCellLightsItsOwnTile() {
    DeviceMap.SlotPicture slot = DeviceMap.of(64, Optional.empty()).picture(onTime(0, 7, 1000));

    assertThat(slot.detected().tiles()).containsExactly(1, 3, 4);
    assertThat(slot.missed().tiles()).containsExactly(2);
    assertThat(slot.falseAlarms().tiles()).containsExactly(9);
  }

  @Test
  void theSendersOfADroppedSlotAreLostRatherThanMissed() {
    DeviceMap.SlotPicture slot = DeviceMap.of(64, Optional.empty()).picture(dropped(0, 7));

    assertThat(slot.lost().tiles()).containsExactly(1, 2, 3, 4);
    assertThat(slot.missed().devices() + slot.detected().devices()).isZero();
  }

  @Test
  void aLargeCellSharesTilesButKeepsExactCounts() {
    DeviceMap map = DeviceMap.of(100_000, Optional.empty());

    DeviceMap.Lit detected = map.picture(onTime(0, 7, 1000)).detected();

    assertThat(map.layout().tiles()).isEqualTo(4000);
    assertThat(detected.tiles()).containsExactly(0);
    assertThat(detected.devices()).isEqualTo(3);
  }

  @Test
  void aDeviceWithAPlaceLightsATileWithinOneSquareOfIt() {
    for (int devices : new int[] {100, 40_000}) {
      Placement placement =
          Scenario.of("cell.channel=path-loss", "cell.devices=" + devices)
              .cell()
              .placement(1)
              .orElseThrow();
      DeviceMap map = DeviceMap.of(devices, Optional.of(placement));

      int tile = map.picture(onTime(0, 7, 1000)).falseAlarms().tiles()[0];

      double away =
          Math.hypot(
              map.layout().x()[tile] - placement.devices().x()[9],
              map.layout().y()[tile] - placement.devices().y()[9]);
      assertThat(away).isLessThan(placement.reach() / 32 * Math.sqrt(2));
      assertThat(map.layout().tiles()).isBetween(100, DeviceMap.MOST_TILES);
    }
  }
}
