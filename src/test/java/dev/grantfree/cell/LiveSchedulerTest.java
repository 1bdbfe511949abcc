package dev.grantfree.cell;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestInbox;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import akka.stream.testkit.TestPublisher;
import akka.stream.testkit.TestSubscriber;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Transmission;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The real-time queue, on a clock that the test moves. */
class LiveSchedulerTest {
  private static final long MILLI = 1_000_000;

  private final TestInbox<StationProtocol> station = TestInbox.create();
  private final Setup setup =
      Cells.with(
          Cells.setup("clock=real-time", "threads=1", "receiver.queue=3"),
          new Cells.FixedCost(MILLI));
  private final AtomicLong now = new AtomicLong();
  private final Scheduler scheduler = new LiveScheduler(setup, 1, now::get);

  @Test
  void cellsThatCannotAllBeServedTakeTurns() {
    int[] served = new int[5];
    for (int slot = 0; slot < 50; slot++) {
      now.set(slot * 100 * MILLI);
      for (int cell = 0; cell < served.length; cell++) {
        scheduler.accept(offer(cell, slot, 2 * MILLI));
      }
      for (List<Job> batch = scheduler.nextBatch();
          !batch.isEmpty();
          batch = scheduler.nextBatch()) {
        batch.forEach(job -> served[job.slot().cell()]++);
        now.addAndGet(batch.size() * MILLI);
      }
    }

    assertThat(served).containsOnly(20);
    assertThat(station.getAllReceived()).hasSize(150);
  }

  @Test
  void batchesOnlyAsManyAsTheDeadlinesAllow() {
    IntStream.range(0, 20).forEach(cell -> scheduler.accept(offer(cell, 0, 6 * MILLI)));

    assertThat(scheduler.nextBatch()).hasSize(3);
    now.set(3 * MILLI);
    assertThat(scheduler.nextBatch()).hasSize(1);
  }

  @Test
  void aSlotIsShedAtItsDeadlineThoughNoWorkerComes() {
    scheduler.accept(offer(0, 0, MILLI));
    now.set(MILLI);
    scheduler.accept(offer(0, 1, MILLI));

    assertThat(dropped()).containsExactly(0L);
  }

  @Test
  void theStageTakesOffersWithoutDemandAndReportsEachDrop() {
    ActorTestKit kit = ActorTestKit.create(new Dispatchers(1, 1, false).config());
    try {
      TestPublisher.Probe<Offer> offers = TestPublisher.probe(0, kit.system().classicSystem());
      TestSubscriber.Probe<List<Job>> batches = TestSubscriber.probe(kit.system().classicSystem());
      TestProbe<StationProtocol> replies = kit.createTestProbe();
      Source.fromPublisher(offers)
          .via(new QueueStage(scheduler))
          .runWith(Sink.fromSubscriber(batches), kit.system());

      IntStream.range(0, 5)
          .forEach(slot -> offers.sendNext(offer(0, slot, 100 * MILLI, replies.getRef())));
      assertThat(replies.receiveSeveralMessages(2, Duration.ofMinutes(1)))
          .extracting("slot")
          .containsExactly(0L, 1L);
      assertThat(batches.requestNext())
          .extracting(job -> job.slot().index())
          .containsExactly(2L, 3L, 4L);
    } finally {
      kit.shutdownTestKit();
    }
  }

  private List<Long> dropped() {
    return station.getAllReceived().stream()
        .map(result -> ((StationProtocol.Result) result).slot())
        .toList();
  }

  private Offer offer(int cell, long slot, long budgetNanos) {
    return offer(cell, slot, budgetNanos, station.getRef());
  }

  private Offer offer(int cell, long slot, long budgetNanos, ActorRef<StationProtocol> replyTo) {
    Transmission air =
        setup.uplink().draw(setup.scenario().conditions(), Rng.of(1, "test", cell, slot));
    return new Offer.Slot(
        cell,
        slot,
        now.get(),
        budgetNanos,
        air.observation(),
        setup.catalogue(),
        null,
        air.signal(),
        replyTo);
  }
}
