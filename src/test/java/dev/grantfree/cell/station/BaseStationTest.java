package dev.grantfree.cell.station;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.stream.testkit.TestSubscriber;
import akka.stream.testkit.javadsl.TestSink;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.cell.CellRunner;
import dev.grantfree.cell.Cells;
import dev.grantfree.cell.access.CellAccess;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.clock.WallClock;
import dev.grantfree.cell.context.Incidents;
import dev.grantfree.cell.context.LatenessDiagnosis;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.stream.Slot;
import dev.grantfree.cell.stream.StationOutput;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.Rings;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotResult;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A real-time station whose slots are all overdue, so that only the stream can hold it back. */
@Timeout(120)
class BaseStationTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final int QUEUE = 4;

  private final ActorTestKit kit =
      ActorTestKit.create(
          ConfigFactory.parseString(
              "akka.test.single-expect-default = 1m, akka.stream.materializer { initial-input-buffer-size = 1, max-input-buffer-size = 1 }"));
  private final WallClock clock = new WallClock();
  private final TestProbe<BaseStation.Report> network = kit.createTestProbe();

  @AfterEach
  void shutDown() {
    kit.shutdownTestKit();
    clock.close();
  }

  @Test
  void demandAloneHoldsTheStationBack() {
    ActorRef<BaseStation.Command> station = spawn(run("backpressure"));
    TestSubscriber.Probe<Long> slots =
        BaseStation.source(station)
            .map(BaseStationTest::index)
            .runWith(TestSink.create(kit.system()), kit.system());
    start(station);

    slots.request(3).expectNext(0L, 1L, 2L).expectNoMessage();

    // No result ever comes back, and yet it goes as far as it is asked to.
    slots.request(200);
    LongStream.range(3, 203).forEach(slot -> assertThat(slots.expectNext()).isEqualTo(slot));
    slots.expectNoMessage();
  }

  @Test
  void underBackpressureAFullQueueStopsTheDemandUntilAWorkerIsFree() throws InterruptedException {
    RunContext run = run("backpressure");
    ActorRef<BaseStation.Command> station = spawn(run);
    TestProbe<Long> taken = kit.createTestProbe();
    BlockingQueue<Runnable> worker = new LinkedBlockingQueue<>();
    TestSubscriber.Probe<SlotResult> results =
        BaseStation.source(station)
            .map(
                output -> {
                  taken.ref().tell(index(output));
                  return output;
                })
            .via(setup.scheme().stream(run, worker::add))
            .runWith(TestSink.create(kit.system()), kit.system());
    results.request(1000);
    start(station);

    // One is with the worker, and one waits for a place in the queue.
    assertThat(taken.receiveSeveralMessages(QUEUE + 2, PATIENCE)).endsWith(QUEUE + 1L);
    taken.expectNoMessage();
    results.expectNoMessage();

    worker.take().run();
    assertThat(results.expectNext().slot()).isZero();
    taken.expectMessage(PATIENCE, QUEUE + 2L);
  }

  @Test
  void underADroppingPolicyTheDemandGoesOnAndEachDropIsAResult() {
    RunContext run = run("drop-oldest");
    ActorRef<BaseStation.Command> station = spawn(run);
    TestSubscriber.Probe<SlotResult> results =
        BaseStation.source(station)
            .via(setup.scheme().stream(run, neverRun -> {}))
            .runWith(TestSink.create(kit.system()), kit.system());
    start(station);

    for (long slot = 1; slot < 50; slot++) {
      assertThat(results.requestNext())
          .extracting(SlotResult::slot, SlotResult::outcome)
          .containsExactly(slot, Outcome.DROPPED);
    }
  }

  @Test
  void thePacketsOfLostSlotsDoNotComeBackInSlotsThatAreAlreadyOverdue() {
    List<SlotRecord> settled = new CopyOnWriteArrayList<>();
    RunSetup setup =
        Cells.setup(
            "clock=real-time",
            "slot=1us",
            "slots=200",
            "receiver.budget=1us",
            "traffic.senders=32",
            "traffic.backoff=1");
    RunObserver observer =
        RunObserver.ofSlots(
            slot -> {
              settled.add(slot);
            });

    CellRunner.run(
        setup,
        new RunInfo(List.of(0), "", OptionalLong.of(200), List.of(), false),
        observer,
        new LiveControls());

    assertThat(settled).hasSize(200).allMatch(SlotRecord::lost);
    // Retried at once, three times, they would be four times as many.
    assertThat(
            settled.stream()
                .skip(100)
                .mapToInt(slot -> slot.senders().length)
                .average()
                .orElseThrow())
        .isEqualTo(32);
  }

  /** The cell has 6 senders a slot, on 64 pilot symbols. */
  @Test
  void aCellWithTimeToSpareHasRoomForALostSlotsPacketsInEverySlot() {
    RunContext run = run("drop-oldest");
    RunSetup virtual = Cells.setup();
    CellAccess access =
        virtual.scheme().open(0, run, new CellTally(128, Rings.NONE, List.of()), round -> {});
    double usual = virtual.scenario().outline().senders();

    assertThat(access.room(Duration.ofMillis(10).toNanos())).isGreaterThan(usual / 2);
    assertThat(access.room(1)).isLessThan(usual / 5);
  }

  @Test
  void aCellWhoseSlotsAreNearlyFullHasLittleRoomWhateverItsBudget() {
    RunContext run = run("drop-oldest");
    RunSetup virtual = Cells.setup("slot=50us", "receiver.cost.overhead=30us");
    CellAccess access =
        virtual.scheme().open(0, run, new CellTally(128, Rings.NONE, List.of()), round -> {});

    assertThat(access.room(Duration.ofMillis(10).toNanos()))
        .isLessThan(virtual.scenario().outline().senders() / 5);
  }

  private RunSetup setup;

  private RunContext run(String overflow) {
    setup =
        Cells.setup(
            "clock=real-time",
            "slot=1us",
            "receiver.budget=10m",
            "threads=1",
            "receiver.queue=" + QUEUE,
            "receiver.overflow=" + overflow);
    return new RunContext(
        setup.scenario(),
        List.of(0),
        RunObserver.NONE,
        new LiveControls(),
        clock,
        Rings.NONE,
        new Incidents(),
        new LatenessDiagnosis(),
        false);
  }

  private ActorRef<BaseStation.Command> spawn(RunContext run) {
    return kit.spawn(BaseStation.create(0, setup, run, network.ref(), kit.system().ignoreRef()));
  }

  private void start(ActorRef<BaseStation.Command> station) {
    network.expectMessage(PATIENCE, new BaseStation.Ready());
    station.tell(BaseStation.Cue.START);
  }

  private static long index(StationOutput output) {
    return ((Slot) output).index();
  }
}
