package dev.grantfree.traffic;

import static dev.grantfree.traffic.TrafficModelsTest.slots;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
  private final List<String> notes = new ArrayList<>();

  @TempDir Path folder;

  @Test
  void packetsFallIntoTheirSlotsAfterTheSpeedUp() throws IOException {
    Traffic traffic = replay("traffic.trace.speed-up=100");
    assertThat(slots(traffic, 0, 0, Arrivals.NEVER)).containsExactly(0, 0, 90);
    assertThat(slots(traffic, 0, 1, Arrivals.NEVER)).containsExactly(90);
    assertThat(slots(traffic, 1, 0, Arrivals.NEVER)).containsExactly(25);
    assertThat(slots(traffic, 2, 0, Arrivals.NEVER)).isEmpty();
    assertThat(traffic.lastSlot()).hasValue(90);
  }

  @Test
  void eachCopyHasAllPacketsShiftedRoundTheLogsEnd() throws IOException {
    Traffic traffic = replay("traffic.trace.copies=50");
    Set<Long> shifts = new HashSet<>();
    for (int copy = 0; copy < 50; copy++) {
      long shift = slots(traffic, 2 * copy + 1, 0, Arrivals.NEVER)[0] - 2500;
      shifts.add(shift);
      long[] expected =
          LongStream.of(0, 50, 9000)
              .map(slot -> Math.floorMod(slot + shift, 9001L))
              .sorted()
              .toArray();
      assertThat(slots(traffic, 2 * copy, 0, Arrivals.NEVER)).isEqualTo(expected);
    }
    assertThat(shifts).contains(0L).hasSizeGreaterThan(45);
  }

  @Test
  void moreSendersThanDevicesAreRefusedOrFoldedButNeverLost() throws IOException {
    assertThatThrownBy(() -> replay("traffic.trace.copies=50", "cell.devices=7"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("100 devices", "traffic.trace.fold");
    Traffic folded = replay("traffic.trace.copies=50", "cell.devices=7", "traffic.trace.fold=on");
    List<long[]> all =
        IntStream.range(0, 7).mapToObj(device -> slots(folded, device, 0, Arrivals.NEVER)).toList();
    assertThat(all).allSatisfy(own -> assertThat(own).isSorted());
    assertThat(all.stream().mapToInt(own -> own.length).sum()).isEqualTo(50 * 4);
  }

  @Test
  void aReplayThatWouldOutlastTheClockIsRefused() throws IOException {
    Files.writeString(
        folder.resolve("years.csv"), "time,device\n2020-01-01 00:00:00,a\n2023-01-01 00:00:00,a");
    String years = "traffic.trace.file=" + folder.resolve("years.csv");
    assertThat(replay(years, "traffic.trace.speed-up=0.02").lastSlot()).isPresent();
    assertThatThrownBy(() -> replay(years, "traffic.trace.speed-up=0.01"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("traffic.trace.speed-up", "200 years");
  }

  @Test
  void aLogIsReplayedOnlyByTheTraceModel() throws IOException {
    assertThat(replay("traffic.model=bernoulli").lastSlot()).isEmpty();
  }

  private Traffic replay(String... settings) throws IOException {
    Path log =
        Files.writeString(folder.resolve("log.csv"), "time,device\n10,a\n1,a\n1.05,a\n3.5,b");
    Scenario scenario =
        Scenario.of("traffic.model=trace", "traffic.trace.file=" + log)
            .with(Assignments.parse(List.of(settings)));
    return TrafficFactory.create(scenario, notes::add);
  }
}
