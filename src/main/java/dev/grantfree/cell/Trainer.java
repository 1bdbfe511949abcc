package dev.grantfree.cell;

import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.PreRestart;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.grantfree.adapt.trainer.CatalogueTrainer;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.cell.TrainerProtocol.Crash;
import dev.grantfree.cell.TrainerProtocol.Finished;
import dev.grantfree.cell.TrainerProtocol.Train;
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
 * Relearns for all cells of a run, one round at a time on one thread of its own, so that they share
 * one CPU share. It holds no model: a cell sends its catalogue and gets one back, so whatever goes
 * wrong here, the cell keeps what it has.
 */
final class Trainer extends AbstractBehavior<TrainerProtocol> {
  private final Function<TrainingRequest, TrainingResult> work;
  private final Set<Train> unanswered = Collections.newSetFromMap(new IdentityHashMap<>());
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          BasicThreadFactory.builder()
              .namingPattern("trainer")
              .daemon(true)
              .priority(Thread.MIN_PRIORITY)
              .build());

  private Trainer(
      ActorContext<TrainerProtocol> context, Function<TrainingRequest, TrainingResult> work) {
    super(context);
    this.work = work;
  }

  static Behavior<TrainerProtocol> create(CatalogueTrainer workshop) {
    return doing(workshop::train);
  }

  static Behavior<TrainerProtocol> doing(Function<TrainingRequest, TrainingResult> work) {
    return Behaviors.supervise(
            Behaviors.<TrainerProtocol>setup(context -> new Trainer(context, work)))
        .onFailure(SupervisorStrategy.restart().withLoggingEnabled(false));
  }

  @Override
  public Receive<TrainerProtocol> createReceive() {
    return newReceiveBuilder()
        .onMessage(Train.class, this::onTrain)
        .onMessage(Finished.class, this::onFinished)
        .onMessage(
            Crash.class,
            crash -> {
              throw new IllegalStateException("the trainer was told to crash");
            })
        .onSignal(PreRestart.class, signal -> onRestart())
        .onSignal(PostStop.class, signal -> onStop())
        .build();
  }

  private Behavior<TrainerProtocol> onTrain(Train request) {
    unanswered.add(request);
    var log = getContext().getSystem().log();
    getContext()
        .pipeToSelf(
            CompletableFuture.supplyAsync(() -> work.apply(request.round()), thread),
            (result, failure) -> {
              if (failure == null) {
                return new Finished(request, result);
              }
              if (!thread.isShutdown()) {
                log.warn(
                    "a trainer round failed, and the models in service stay: {}",
                    ExceptionUtils.getRootCauseMessage(failure));
              }
              return new Finished(request, TrainingResult.failure(request.round()));
            });
    return this;
  }

  private Behavior<TrainerProtocol> onFinished(Finished finished) {
    // A round from before a restart has had its answer.
    if (unanswered.remove(finished.request())) {
      finished.request().replyTo().tell(finished.result());
    }
    return this;
  }

  private Behavior<TrainerProtocol> onRestart() {
    unanswered.forEach(request -> request.replyTo().tell(TrainingResult.failure(request.round())));
    return onStop();
  }

  private Behavior<TrainerProtocol> onStop() {
    thread.shutdownNow();
    return this;
  }
}
