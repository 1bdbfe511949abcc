package dev.grantfree.cell.access;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import dev.grantfree.adapt.trainer.DeviceHistory;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.cell.Cells;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class TrainerTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final ActorTestKit KIT = ActorTestKit.create();
  private static final int QUICK = 0;
  private static final int THROWING = 1;
  private static final int ENDLESS = 2;

  private final TestProbe<TrainingResult> results = KIT.createTestProbe();
  private final TestProbe<String> events = KIT.createTestProbe();
  private final ActorRef<Trainer.Command> trainer = KIT.spawn(CrashingTrainer.create(this::work));

  @AfterAll
  static void shutDown() {
    KIT.shutdownTestKit();
  }

  @Test
  void aRoundThatThrowsLeavesTheCatalogueInServiceAndTheNextOneWorks() {
    TrainingRequest doomed = send(THROWING);
    send(QUICK);

    TrainingResult failed = results.receiveMessage(PATIENCE);
    assertThat(failed.failed()).isTrue();
    assertThat(failed.catalogue()).isSameAs(doomed.inService());
    assertThat(results.receiveMessage(PATIENCE).accepted()).isTrue();
  }

  @Test
  void aCrashAnswersEachOpenRoundOnce() {
    send(ENDLESS);
    send(QUICK);
    events.expectMessage(PATIENCE, "started");

    trainer.tell(CrashingTrainer.CRASH);
    events.expectMessage(PATIENCE, "interrupted");
    send(QUICK);

    assertThat(results.receiveSeveralMessages(3, PATIENCE))
        .extracting(TrainingResult::failed)
        .containsExactly(true, true, false);
    results.expectNoMessage();
  }

  @Test
  void stoppingTheActorInterruptsItsRound() {
    send(ENDLESS);
    events.expectMessage(PATIENCE, "started");
    KIT.stop(trainer, PATIENCE);
    events.expectMessage(PATIENCE, "interrupted");
  }

  private TrainingRequest send(int kind) {
    TrainingRequest round =
        new TrainingRequest(
            Cells.receiver(Cells.setup()).catalogue(),
            kind,
            List.of(),
            List.of(),
            DeviceHistory.NONE);
    trainer.tell(new Trainer.Train(round, results.ref()));
    return round;
  }

  private TrainingResult work(TrainingRequest round) {
    if (round.usualEntry() == THROWING) {
      throw new ArithmeticException("diverged");
    }
    if (round.usualEntry() == ENDLESS) {
      events.ref().tell("started");
      try {
        new CountDownLatch(1).await();
      } catch (InterruptedException e) {
        events.ref().tell("interrupted");
      }
    }
    return new TrainingResult(round.inService(), round.history(), null, true, false);
  }
}
