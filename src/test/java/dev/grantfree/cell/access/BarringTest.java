package dev.grantfree.cell.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.cell.Cells;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.PacketTotals;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Arrivals;
import dev.grantfree.traffic.Timetable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class BarringTest {
  // Packets a slot. How few get through depends on which failing configuration ranks first.
  private static final int SWAMPED = 10;
  private static final Scenario CELL =
      Scenario.of(
          "clock=virtual",
          "slots=800",
          "cell.devices=256",
          "cell.pilot-length=128",
          "trainer.enabled=off",
          "dashboard.enabled=off");

  @Test
  void anOverloadedCellDeliversOnlyWithBarring() {
    // Trained for the light load, so that all tests share one catalogue.
    Scenario overloaded =
        CELL.with("traffic.activity", 0.2)
            .with("receiver.assume.activity", 0.05)
            .with("slots", 400);
    assertThat(delivered(Fixtures.run(overloaded).subList(200, 400))).isLessThan(SWAMPED);
    assertThat(delivered(Fixtures.run(overloaded.with("access.barring", "auto")).subList(200, 400)))
        .isGreaterThan(32);
  }

  @Test
  void aLightLoadIsDelayedByUnderOnePercent() {
    assertThat(delay(CELL.with("access.barring", "auto"))).isLessThan(1.01 * delay(CELL));
  }

  @Test
  void aSwampedCellComesBackOnlyWithBarring() {
    Scenario falling =
        CELL.with(
            "traffic.changes", "[{at-slot = 50, activity = 0.4}, {at-slot = 80, activity = 0.12}]");
    assertThat(delivered(Fixtures.run(falling).subList(600, 800))).isLessThan(SWAMPED);
    List<SlotRecord> end = Fixtures.run(falling.with("access.barring", "auto")).subList(600, 800);
    assertThat(delivered(end)).isCloseTo(0.12 * 256, within(1.5));
    assertThat(
            end.stream()
                .mapToDouble(slot -> slot.sendChance().orElseThrow())
                .average()
                .orElseThrow())
        .isGreaterThan(0.98);
  }

  @Test
  void aFixedChanceMakesAPacketWaitByTheGeometricLawAndCostsNoRetry() {
    Timetable sparse =
        (seed, device, from) ->
            Cells.arrivalsAt(from, LongStream.range(0, 20).map(i -> 128 * i + device).toArray());
    RunSetup setup =
        Cells.setup(
            "access.barring=0.25", "slots=2700", "traffic.retries=0", "cell.signal-power=1e4");
    PacketTotals packets =
        Cells.run(Cells.with(Cells.with(setup, new Cells.FixedCost(0)), Cells.following(sparse)))
            .total()
            .packets();
    assertThat(packets.delivered()).isGreaterThan(2500);
    assertThat(packets.accessDelay().mean().orElseThrow() / 1e6).isCloseTo(1 / 0.25, within(0.25));
  }

  @ParameterizedTest
  @ValueSource(strings = {"grant-free", "four-step"})
  void barredCellsKeepExactSumsAndRepeatOnAnyNumberOfThreads(String scheme) {
    List<List<String>> runs =
        Stream.of(1, 3)
            .map(
                threads ->
                    Cells.run(
                        Cells.setup(
                            "access.scheme=" + scheme,
                            "access.barring=auto",
                            "traffic.activity=0.3",
                            "traffic.device-queue=4",
                            "cells=2",
                            "threads=" + threads)))
            .map(
                log -> {
                  assertThat(log.total().sums().valueOrNaN(Measures.SEND_CHANCE)).isLessThan(0.5);
                  return log.slots().stream()
                      .map(
                          slot ->
                              slot.cell()
                                  + " "
                                  + slot.slot()
                                  + slot.sendChance()
                                  + slot.packets()
                                  + Arrays.toString(slot.senders()))
                      .sorted()
                      .toList();
                })
            .toList();
    assertThat(runs.get(1)).isEqualTo(runs.get(0));
  }

  @Test
  void barringIsLiftedBeforeTheVirtualClockSkipsASilence() {
    Timetable log =
        new Timetable() {
          @Override
          public Arrivals arrivals(long seed, int device, long from) {
            return device == 0
                ? Cells.arrivalsAt(from, 5, 5, 1_000_000)
                : Cells.arrivalsAt(from, 5, 5);
          }

          @Override
          public OptionalLong lastSlot() {
            return OptionalLong.of(1_000_000);
          }
        };
    List<SlotRecord> slots =
        Cells.run(
                Cells.with(
                    Cells.setup("access.barring=auto", "slots=1000001"), Cells.following(log)))
            .slots();
    assertThat(slots).hasSizeLessThan(500).anyMatch(slot -> slot.sendChance().orElseThrow() < 0.5);
    assertThat(slots.get(slots.size() - 1))
        .extracting(SlotRecord::slot, SlotRecord::sendChance)
        .containsExactly(1_000_000L, OptionalDouble.of(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1.5", "on"})
  void aWrongChanceIsRefusedWithWhatWouldBeRight(String value) {
    assertThatThrownBy(() -> Scenario.of("access.barring=" + value))
        .hasMessageContainingAll("access.barring", "off, auto");
  }

  private static double delivered(List<SlotRecord> slots) {
    return slots.stream().mapToInt(slot -> slot.packets().delivered()).average().orElseThrow();
  }

  private static double delay(Scenario scenario) {
    return Run.of(scenario).execute().total().packets().accessDelay().mean().orElseThrow();
  }
}
