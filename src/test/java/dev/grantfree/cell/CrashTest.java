package dev.grantfree.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import dev.grantfree.adapt.controller.CostModel;
import dev.grantfree.adapt.controller.RecoveryPlan;
import dev.grantfree.cell.access.CrashingTrainer;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.access.Trainer;
import dev.grantfree.measure.Outcome;
import dev.grantfree.traffic.Arrivals;
import dev.grantfree.traffic.Timetable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** {@link Cells#run} holds in each of these that both sums stay exact. */
@Timeout(120)
class CrashTest {
  @Test
  void aDeviceThatCrashesLosesItsQueueAndComesBack() {
    Timetable faulty =
        (seed, device, from) -> {
          if (device != 3 || from > 0) {
            return device == 3 ? Cells.arrivalsAt(from, 200) : Arrivals.NONE;
          }
          Arrivals planned = Cells.arrivalsAt(from, 100, 100, 100, 100, 101, 101, 101);
          return () -> {
            long next = planned.next();
            if (next == Arrivals.NEVER) {
              throw new IllegalStateException("a broken sensor");
            }
            return next;
          };
        };

    Cells.Log log =
        Cells.run(Cells.with(Cells.setup("cell.signal-power=1e4"), Cells.following(faulty)));

    assertThat(log.summary().complete()).isTrue();
    assertThat(log.summary().warnings())
        .filteredOn(line -> !line.contains("false alarms"))
        .singleElement()
        .asString()
        .contains("device crashed");
    assertThat(log.slots().get(101).packets().abandoned()).isEqualTo(3);
    assertThat(log.slots().get(200).senders()).containsExactly(3);
  }

  @Test
  void aWorkerThatCrashesFailsItsSlotWhosePacketsAreRetried() {
    AtomicInteger recoveries = new AtomicInteger();
    CostModel faulty =
        new Cells.FixedCost(1000) {
          @Override
          public void measured(RecoveryPlan decision, long nanos, long work) {
            // Twice, as a batch that crashes is tried again slot by slot.
            int count = recoveries.incrementAndGet();
            if (count == 100 || count == 101) {
              throw new IllegalStateException("a broken worker");
            }
          }
        };

    Cells.Log log = Cells.run(Cells.with(Cells.setup("threads=1"), faulty));

    assertThat(log.summary().complete()).isTrue();
    assertThat(log.summary().warnings()).singleElement().asString().contains("a broken worker");
    assertThat(log.total().slots().failed()).isBetween(1L, 2L);
    assertThat(log.total().slots().onTime()).isGreaterThanOrEqualTo(298);
    assertThat(log.slots())
        .filteredOn(slot -> slot.result().outcome() == Outcome.FAILED)
        .allMatch(slot -> slot.packets().delivered() == 0);
    assertThat(log.total().packets().abandoned()).isZero();
  }

  @Test
  void aTrainerThatCrashesLeavesTheRunAsItWouldBeWithoutIt() {
    Behavior<Trainer.Command> crashing =
        Behaviors.setup(
            context -> {
              ActorRef<Trainer.Command> trainer =
                  context.spawn(
                      CrashingTrainer.create(
                          round -> {
                            throw new IllegalStateException("a broken round");
                          }),
                      "real");
              return Behaviors.receiveMessage(
                  request -> {
                    trainer.tell(request);
                    trainer.tell(CrashingTrainer.CRASH);
                    return Behaviors.same();
                  });
            });

    Cells.Log log =
        Cells.run(
            Cells.setup("trainer.enabled=on", "trainer.every=100ms"),
            (slot, controls) -> {},
            crashing);

    assertThat(log.total().trainerRounds()).isEqualTo(2);
    assertThat(log.summary().warnings())
        .singleElement()
        .asString()
        .contains("trainer round failed");
    assertThat(log.total().sums())
        .usingRecursiveComparison()
        .isEqualTo(Cells.run(Cells.setup()).total().sums());
  }

  @Test
  void anObserverThatFailsEndsTheRunWithItsException() {
    RunSetup setup = Cells.setup();
    RuntimeException diskFull =
        new UncheckedIOException(new IOException("No space left on device"));

    assertThatThrownBy(
            () ->
                Cells.run(
                    setup,
                    (slot, controls) -> {
                      throw diskFull;
                    },
                    setup.scheme().trainer()))
        .isSameAs(diskFull);
  }
}
