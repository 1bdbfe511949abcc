package dev.grantfree.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.core.BadInputException;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryNeedTest {
  @Test
  void aSmallHeapIsAnsweredWithAdviceAndNotWithAnotherKernel() {
    Scenario scenario = Scenario.of("cell.devices=8192", "cell.pilot-length=64");

    assertThat(scenario.outline().kernel()).isEqualTo(KernelKind.GRAM);
    assertThatThrownBy(() -> MemoryNeed.check(scenario, 1, 200 << 20))
        .hasMessageContaining("set receiver.kernel = direct");
  }

  private static final long MEGABYTE = 1 << 20;

  @Test
  void theDefaultCellFitsHalfAGigabyteAndAMillionDevicesFour() {
    Scenario million =
        Scenario.load(Optional.of(Path.of("simulation/million.conf")), List.of("threads=2"));

    MemoryNeed.check(Scenario.of("threads=2"), 1, 512 * MEGABYTE);
    MemoryNeed.check(million, million.cells(), 4096 * MEGABYTE);
    assertThatThrownBy(() -> MemoryNeed.check(million, million.cells(), 512 * MEGABYTE))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching(".*need about 1\\.\\d GB.*may use 512 MB.*-Xmx[23]g.*");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 300, 1000})
  void aHeapOneByteShortReadsAsLessThanTheNeed(int cells) {
    Scenario scenario = Scenario.of("threads=2");
    long heap = (long) MemoryNeed.bytes(scenario, cells) - 1;

    assertThatThrownBy(() -> MemoryNeed.check(scenario, cells, heap))
        .hasMessageMatching(".*need about ([\\d.]+ [MG]B) of memory, but Java may use (?!\\1).*");
  }

  @Test
  void aMatrixBeyondJavasArraysIsRefusedInAnyHeap() {
    Scenario huge = Scenario.of("cell.devices=1000000", "cell.pilot-length=4096");

    assertThatThrownBy(() -> MemoryNeed.check(huge, 1, Long.MAX_VALUE))
        .hasMessageContaining("2^31");
  }

  @Test
  void aDataSetNeedsRoomForStoredPilotsButNotForAKernel() {
    Scenario large = Scenario.of("cell={devices=100000, pilot-length=1000, channel=rayleigh}");

    MemoryNeed.checkDataSet(
        Scenario.of("cell={devices=8192, pilot-length=64}").cell(), 200 * MEGABYTE);
    MemoryNeed.checkDataSet(large.with("cell.pilots", "dft").cell(), 200 * MEGABYTE);
    assertThatThrownBy(() -> MemoryNeed.checkDataSet(large.cell(), 200 * MEGABYTE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("need about 1022 MB", "may use 200 MB", "-Xmx2g");
  }
}
