package dev.grantfree.cluster.protocol;

import akka.actor.typed.ActorRef;
import dev.grantfree.cell.observer.LiveControls;

/**
 * What a command asks of a cluster. Any request may be lost or arrive twice, so each is repeated
 * until it is answered and is safe to repeat.
 */
public sealed interface Request {
  /** Names one attempt at a job, and the shard that it lives in. */
  record Ticket(int shard, String id) {}

  /** Asks for a {@link Reply.Roster}. These two must stay readable by every version. */
  record Hello(ActorRef<Reply> replyTo) implements Request {}

  /** A request that sharding takes to a job's actor. */
  sealed interface ForJob extends Request {
    Ticket ticket();
  }

  /** Asks the shard's node for room: {@link Reply.Accepted} or {@link Reply.Busy}. */
  record Offer(Ticket ticket, JobSize size, ActorRef<Reply> replyTo) implements ForJob {}

  /** Part of a {@link Blob}; answered by {@link Reply.Stored}. */
  record Upload(Ticket ticket, String digest, long offset, byte[] bytes, ActorRef<Reply> replyTo)
      implements ForJob {}

  /**
   * Starts the {@link Job} in one blob on the files in another; answered by {@link Reply.Accepted}.
   */
  record Begin(Ticket ticket, String jobDigest, String inputsDigest, ActorRef<Reply> replyTo)
      implements ForJob {}

  /** Asks for {@link Reply.Output} from {@code offset} on, and so acknowledges all before it. */
  record Poll(
      Ticket ticket,
      long offset,
      LiveControls.State controls,
      boolean stop,
      ActorRef<Reply> replyTo)
      implements ForJob {}

  /** The job is no longer wanted. A node tells itself so when the command falls silent. */
  record Release(Ticket ticket) implements ForJob {}
}
