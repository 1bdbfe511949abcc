package dev.grantfree.cell.access;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.PreRestart;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.adapt.trainer.TrainingResult;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Retrains for all cells of a run, one round at a time on its own thread, so that they share one
 * CPU allowance. It holds no model: a cell sends its catalogue and gets one back, so a crash here
 * leaves the cell's models intact.
 */
public final class Trainer extends AbstractBehavior<Trainer.Command> {
  /** What the trainer is told. */
  public sealed interface Command {}

  /** Gets exactly one reply, also if the round or the trainer crashes. */
  public record Train(TrainingRequest round, ActorRef<TrainingResult> replyTo) implements Command {}

  private record RoundDone(Train request, TrainingResult result) implements Command {}

  private final Function<TrainingRequest, TrainingResult> work;
  private final Set<Train> unanswered = Collections.newSetFromMap(new IdentityHashMap<>());
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          BasicThreadFactory.builder()
              .namingPattern("trainer")
              .daemon(true)
              .priority(Thread.MIN_PRIORITY)
              .build());

  private Trainer(ActorContext<Command> context, Function<TrainingRequest, TrainingResult> work) {
    super(context);
    this.work = work;
  }

  public static Behavior<Command> create(Function<TrainingRequest, TrainingResult> work) {
    return restarting(unsupervised(work));
  }

  static Behavior<Command> unsupervised(Function<TrainingRequest, TrainingResult> work) {
    return Behaviors.setup(context -> new Trainer(context, work));
  }

  static Behavior<Command> restarting(Behavior<Command> trainer) {
    return Behaviors.supervise(trainer)
        .onFailure(SupervisorStrategy.restart().withLoggingEnabled(false));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Train.class, this::onTrain)
        .onMessage(RoundDone.class, this::onFinished)
        .onSignal(PreRestart.class, signal -> onRestart())
        .onSignal(PostStop.class, signal -> onStop())
        .build();
  }

  private Behavior<Command> onTrain(Train request) {
    unanswered.add(request);
    var log = getContext().getSystem().log();
    getContext()
        .pipeToSelf(
            CompletableFuture.supplyAsync(() -> work.apply(request.round()), thread),
            (result, failure) -> {
              if (failure == null) {
                return new RoundDone(request, result);
              }
              if (!thread.isShutdown()) {
                log.warn(
                    "a trainer round failed, and the models in service stay: {}",
                    ExceptionUtils.getRootCauseMessage(failure));
              }
              return new RoundDone(request, TrainingResult.failure(request.round()));
            });
    return this;
  }

  private Behavior<Command> onFinished(RoundDone finished) {
    // A round from before a restart has already been answered.
    if (unanswered.remove(finished.request())) {
      finished.request().replyTo().tell(finished.result());
    }
    return this;
  }

  private Behavior<Command> onRestart() {
    unanswered.forEach(request -> request.replyTo().tell(TrainingResult.failure(request.round())));
    return onStop();
  }

  private Behavior<Command> onStop() {
    thread.shutdownNow();
    return this;
  }
}
