package dev.grantfree.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.receiver.kernel.KernelKind;
import org.junit.jupiter.api.Test;

class ChoosingSlotsTest {
  @Test
  void aContenderIsChosenOnOtherSlotsThanThoseReported() {
    BenchCell cell = new BenchCell("test", "cell { devices = 64, pilot-length = 32 }", 20);
    Contender amp = OwnContender.baseline(cell, KernelKind.AUTO, "amp", 20);

    assertThat(cell.choosingSlots)
        .extracting(slot -> slot.observation().energy())
        .doesNotContainAnyElementsOf(
            cell.slots.stream().map(slot -> slot.observation().energy()).toList());
    assertThat(amp.choosingAccuracy().nmseDb()).isNotEqualTo(amp.accuracy().nmseDb());
  }
}
