package dev.grantfree.cell;

import akka.actor.typed.ActorRef;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.adapt.trainer.TrainingResult;

/** The messages of the {@link Trainer}. */
sealed interface TrainerProtocol {
  /** Gets exactly one reply, also if the round or the trainer crashes. */
  record Train(TrainingRequest round, ActorRef<TrainingResult> replyTo)
      implements TrainerProtocol {}

  /** Makes the actor throw, to show that a run survives it. */
  record Crash() implements TrainerProtocol {}

  /** From the trainer's own thread. */
  record Finished(Train request, TrainingResult result) implements TrainerProtocol {}
}
