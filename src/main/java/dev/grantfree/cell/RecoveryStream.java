package dev.grantfree.cell;

import akka.Done;
import akka.actor.typed.ActorSystem;
import akka.stream.ActorAttributes;
import akka.stream.BoundedSourceQueue;
import akka.stream.javadsl.Keep;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** The stream that all cells share: offers, the queue, parallel workers, and results back. */
final class RecoveryStream {
  private RecoveryStream() {}

  /** Starts the stream, and returns its entrance. {@code failed} hears if it ever breaks. */
  static Consumer<Offer> start(ActorSystem<?> system, Shared shared, Consumer<Throwable> failed) {
    Setup setup = shared.setup();
    LongSupplier clock = shared.clock()::now;
    Scheduler scheduler =
        setup.virtual()
            ? new ModelledScheduler(setup)
            : new LiveScheduler(setup, shared.cells().size(), clock);
    Executor threads = shared.dispatchers().recoveries(system);
    ThreadLocal<Worker> workers =
        ThreadLocal.withInitial(() -> new Worker(setup, clock, shared.incidents()));

    // No limit is needed at the entrance: each station limits the slots that it has unanswered.
    var running =
        Source.<Offer>queue(Integer.MAX_VALUE)
            .via(new QueueStage(scheduler))
            .mapAsyncUnordered(
                scheduler.parallelism(),
                batch -> CompletableFuture.supplyAsync(() -> workers.get().serve(batch), threads))
            .toMat(Sink.foreach(RecoveryStream::deliver), Keep.both())
            .withAttributes(ActorAttributes.dispatcher(shared.dispatchers().ofStream()))
            .run(system);
    var unused =
        running
            .second()
            .exceptionally(
                failure -> {
                  failed.accept(failure);
                  return Done.done();
                });
    BoundedSourceQueue<Offer> entrance = running.first();
    return entrance::offer;
  }

  private static void deliver(List<Worker.Reply> replies) {
    replies.forEach(reply -> reply.to().tell(reply.result()));
  }
}
