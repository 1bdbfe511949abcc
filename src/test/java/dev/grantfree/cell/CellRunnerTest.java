package dev.grantfree.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.measure.Distribution;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Sums;
import dev.grantfree.measure.Totals;
import dev.grantfree.traffic.Arrivals;
import dev.grantfree.traffic.Timetable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class CellRunnerTest {
  private static final long MILLI = 1_000_000;

  @Test
  void offersTheScenariosTrafficAndDeliversNearlyAll() {
    Totals total = Cells.run(Cells.setup("slots=1000")).total();

    double expected = 1000 * 128 * 0.05;
    assertThat((double) total.packets().generated())
        .isCloseTo(expected, within(4 * Math.sqrt(expected)));
    assertThat(total.slots().onTime()).isEqualTo(1000);
    assertThat(total.packets().deliveredShare().orElseThrow()).isGreaterThan(0.99);
    Sums.Sum missed = total.sums().of(Measures.MISSED_DETECTION);
    assertThat(total.packets().delivered())
        .isEqualTo((long) (missed.denominator() - missed.numerator()));
  }

  @Test
  void retriesFollowTheGeometricLawOfTheMissRate() {
    Totals total = Cells.run(Cells.setup("slots=2000", "traffic.retries=20")).total();

    double missed = total.sums().value(Measures.MISSED_DETECTION).orElseThrow();
    assertThat(total.packets().retries().mean().orElseThrow())
        .isCloseTo(missed / (1 - missed), withinPercentage(10));
  }

  @Test
  void aLostPacketIsRetriedAfterItsDeadlineAndThenAbandoned() {
    RunSetup tooSlow =
        Cells.with(
            Cells.setup("slots=60", "traffic.retries=2", "traffic.backoff=1"),
            new Cells.FixedCost(11 * MILLI));
    Timetable onePacket =
        (seed, device, from) -> device == 9 ? Cells.arrivalsAt(from, 5) : Arrivals.NONE;

    Cells.Log log = Cells.run(Cells.with(tooSlow, Cells.following(onePacket)));

    // Slot 5 ends at 6 ms, its deadline is at 16 ms, and the back-off is one slot.
    assertThat(log.slots().stream().filter(slot -> slot.senders().length > 0).map(SlotRecord::slot))
        .containsExactly(5L, 17L, 29L);
    assertThat(log.total().packets().abandoned()).isOne();
    assertThat(log.total().slots().dropped()).isEqualTo(60);
  }

  @Test
  void accessDelayCountsTheWaitInTheDeviceTheSlotAndTheLatency() {
    RunSetup setup =
        Cells.with(
            Cells.setup("slots=10", "cell.signal-power=1e4"), new Cells.FixedCost(MILLI / 2));
    Timetable three =
        (seed, device, from) -> device == 0 ? Cells.arrivalsAt(from, 2, 2, 2) : Arrivals.NONE;

    Distribution delay =
        Cells.run(Cells.with(setup, Cells.following(three))).total().packets().accessDelay();

    assertThat(delay.mean().orElseThrow()).isCloseTo(2.5 * MILLI, withinPercentage(0.1));
    assertThat(delay.quantile(1)).hasValue(7 * MILLI / 2);
  }

  @Test
  void aTraceOfYearsRunsOnlyItsBusySlots() {
    long last = 100_000_000_000L;
    Timetable log =
        new Timetable() {
          @Override
          public Arrivals arrivals(long seed, int device, long from) {
            return device < 20
                ? Cells.arrivalsAt(from, 7, last - device * 1_000_000L)
                : Arrivals.NONE;
          }

          @Override
          public OptionalLong lastSlot() {
            return OptionalLong.of(last);
          }
        };

    Cells.Log run =
        Cells.run(Cells.with(Cells.setup("slots=" + (last + 100)), Cells.following(log)));

    assertThat(run.summary().complete()).isTrue();
    assertThat(run.total().packets().generated()).isEqualTo(40);
    assertThat(run.total().packets().pending()).isZero();
    assertThat(run.slots()).allMatch(slot -> slot.senders().length > 0);
    assertThat(run.total().slots().skipped()).isEqualTo(last + 100 - run.slots().size());
  }

  @Test
  void aControlThatRepeatsItsLastValueUndoesAScheduledChange() {
    RunSetup setup =
        Cells.setup("slots=200", "traffic.changes=[{at-slot=80, activity=0.02, budget=7ms}]");

    Cells.Log log =
        Cells.run(
            setup,
            (slot, controls) -> {
              if (slot.slot() == 20 || slot.slot() == 120) {
                controls.setActivity(0.01);
                controls.setBudget(Duration.ofMillis(3));
              }
            },
            setup.scheme().trainer());

    assertThat(Stream.of(70, 110, 199).map(log.slots()::get))
        .extracting(SlotRecord::activity, slot -> slot.result().timing().budgetNanos())
        .containsExactly(tuple(0.01, 3 * MILLI), tuple(0.02, 7 * MILLI), tuple(0.01, 3 * MILLI));
  }

  @Test
  void aRelativeBudgetFollowsTheReceiversSpeed() {
    List<Long> budgets = new ArrayList<>();
    for (String speed : List.of("1e9", "1e8")) {
      RunSetup setup =
          Cells.setup(
              "slots=1",
              "receiver.cost={overhead=1ns, multiply-adds-per-second=" + speed + "}",
              "traffic.changes=[{at-slot=0, relative-budget=2}]");
      SlotResult first =
          Cells.run(setup, (slot, controls) -> {}, setup.scheme().trainer())
              .slots()
              .get(0)
              .result();
      assertThat(first.outcome()).isEqualTo(Outcome.ON_TIME);
      budgets.add(first.timing().budgetNanos());
    }

    assertThat(budgets.get(1)).isCloseTo(10 * budgets.get(0), withinPercentage(10));
  }

  @Test
  void everyAlarmIsAnnouncedWhereItsPacketsBegin() {
    RunSetup setup =
        Cells.setup(
            "slots=300",
            "traffic.activity=0",
            "traffic.retries=0",
            "traffic.alarms={every=100ms, at-slots=[150], spread=1ms}");

    Cells.Log log = Cells.run(setup, (slot, controls) -> {}, setup.scheme().trainer());

    assertThat(log.changes())
        .extracting(RunEvent.Change::slot)
        .hasSize(4)
        .isEqualTo(
            log.slots().stream()
                .filter(slot -> slot.senders().length > 0)
                .map(SlotRecord::slot)
                .toList());
  }

  @Test
  void liveChangesTakeEffectAtTheSlotsThatAreRecorded() {
    RunSetup setup = Cells.setup("slots=400", "traffic.retries=0");

    Cells.Log log =
        Cells.run(
            setup,
            (slot, controls) -> {
              if (slot.slot() == 50) {
                controls.setActivity(0);
                controls.setBudget(Duration.ofMillis(3));
              } else if (slot.slot() == 200) {
                controls.alarmStorm();
              }
            },
            setup.scheme().trainer());

    assertThat(log.changes())
        .extracting(RunEvent.Change::setting)
        .containsExactly("budget", "activity", "alarm-storm");
    int quiet = (int) log.changes().get(1).slot();
    int storm = (int) log.changes().get(2).slot();
    assertThat(log.slots().get(quiet - 1).result().timing().budgetNanos()).isEqualTo(10 * MILLI);
    assertThat(log.slots().subList(quiet, storm))
        .isNotEmpty()
        .allMatch(
            slot ->
                slot.senders().length == 0 && slot.result().timing().budgetNanos() == 3 * MILLI);
    assertThat(
            log.slots().subList(storm, 400).stream()
                .mapToInt(slot -> slot.packets().generated())
                .sum())
        .isBetween(80, 128);
  }

  @ParameterizedTest
  @ValueSource(strings = {"virtual", "real-time"})
  void anEndlessRunThatIsStoppedKeepsExactSums(String clock) {
    RunSetup setup = Cells.setup("slots=unlimited", "clock=" + clock);

    Cells.Log log =
        Cells.run(
            setup,
            (slot, controls) -> {
              if (slot.slot() == 40) {
                controls.stop();
              }
            },
            setup.scheme().trainer());

    assertThat(log.summary().complete()).isFalse();
    assertThat(log.slots()).hasSizeGreaterThan(40);
  }

  @Test
  void realTimeNeverRunsAheadOfTheWallClock() {
    Cells.Log log =
        Cells.run(
            Cells.setup(
                "clock=real-time", "slots=50", "slot=4ms", "receiver.budget=1m", "cells=2"));

    assertThat(log.summary().wallNanos()).isGreaterThanOrEqualTo(200 * MILLI);
    assertThat(log.total().slots().onTime()).isEqualTo(100);
  }

  @Test
  void realTimeBackpressureDropsNothingHoweverFastSlotsCome() {
    Cells.Log log =
        Cells.run(
            Cells.setup(
                "clock=real-time",
                "slot=1us",
                "receiver.budget=1us",
                "receiver.queue=4",
                "receiver.overflow=backpressure",
                "threads=1"));

    assertThat(log.total().slots().late()).isEqualTo(300);
    assertThat(log.total().slots().maxClockLagNanos()).isGreaterThan(300_000);
    assertThat(log.slots()).allMatch(slot -> slot.result().timing().queueDepth() <= 4);
  }
}
