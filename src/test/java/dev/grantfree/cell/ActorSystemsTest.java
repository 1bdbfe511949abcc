package dev.grantfree.cell;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ActorSystemsTest {
  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aSystemThatCannotEndDoesNotHoldUpItsCaller() throws InterruptedException {
    CountDownLatch stuck = new CountDownLatch(1);
    CountDownLatch released = new CountDownLatch(1);
    ActorSystem<String> system =
        ActorSystem.create(
            Behaviors.receiveMessage(
                message -> {
                  stuck.countDown();
                  released.await();
                  return Behaviors.same();
                }),
            "stuck",
            new Dispatchers(1, 1, false).config());
    system.tell("block");
    stuck.await();

    ActorSystems.stop(system, Duration.ofMillis(1));

    assertThat(system.getWhenTerminated().toCompletableFuture()).isNotDone();
    released.countDown();
    system.getWhenTerminated().toCompletableFuture().join();
  }
}
