package dev.grantfree.cell;

import akka.actor.typed.ActorRef;
import dev.grantfree.control.Round;
import dev.grantfree.control.RoundResult;

/** The messages of the {@link Trainer}. */
sealed interface TrainerProtocol {
  /** Gets exactly one reply, also if the round or the trainer crashes. */
  record Train(Round round, ActorRef<RoundResult> replyTo) implements TrainerProtocol {}

  /** Makes the actor throw, to show that a run survives it. */
  record Crash() implements TrainerProtocol {}

  /** From the trainer's own thread. */
  record Finished(Train request, RoundResult result) implements TrainerProtocol {}
}
