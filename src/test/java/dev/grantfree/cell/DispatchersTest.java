package dev.grantfree.cell;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.Behaviors;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class DispatchersTest {
  @Test
  @Timeout(60)
  void aCellsThreadRecoversOnceItsActorsHaveNothingToDo() throws InterruptedException {
    Dispatchers dispatchers = new Dispatchers(1, 1, true);
    ActorSystem<Void> system =
        ActorSystem.create(Behaviors.empty(), "test", dispatchers.systemSetup());
    try {
      Executor cell =
          system.dispatchers().lookup(DispatcherSelector.fromConfig(dispatchers.ofCell(0)));
      Executor recoveries = dispatchers.recoveries(system);
      BlockingQueue<String> done = new LinkedBlockingQueue<>();

      cell.execute(
          () -> {
            Thread own = Thread.currentThread();
            recoveries.execute(
                () -> done.add(Thread.currentThread() == own ? "recovery" : "another thread"));
            cell.execute(() -> done.add("message"));
          });

      assertThat(new String[] {done.take(), done.take()}).containsExactly("message", "recovery");
    } finally {
      system.terminate();
    }
  }
}
