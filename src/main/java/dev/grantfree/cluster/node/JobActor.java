package dev.grantfree.cluster.node;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.grantfree.cluster.protocol.Reply;
import dev.grantfree.cluster.protocol.Request;
import java.io.IOException;
import java.time.Duration;

/**
 * The sharded entity of one attempt at a job. It lives only as long as its command keeps asking.
 */
record JobActor(ActorContext<Request.ForJob> context, String node, LocalJob job) {
  private static final Duration LEASE = Duration.ofSeconds(60);

  /**
   * An offer can arrive after its command has stopped waiting, and must not hold cores for long.
   */
  private static final Duration FIRST_LEASE = Duration.ofSeconds(10);

  static Behavior<Request.ForJob> create(NodeResources resources, String node) {
    return Behaviors.setup(
        context ->
            Behaviors.receive(Request.ForJob.class)
                .onMessage(
                    Request.Offer.class,
                    offer -> {
                      if (!resources.enter(offer.size())) {
                        return decline(offer.replyTo(), new Reply.Busy(node));
                      }
                      offer.replyTo().tell(new Reply.Accepted(node));
                      context.setReceiveTimeout(FIRST_LEASE, new Request.Release(offer.ticket()));
                      return new JobActor(context, node, new LocalJob(resources, offer.size()))
                          .accepted();
                    })
                .onMessage(
                    Request.Upload.class,
                    upload -> decline(upload.replyTo(), new Reply.Unknown(node)))
                .onMessage(
                    Request.Begin.class, begin -> decline(begin.replyTo(), new Reply.Unknown(node)))
                .onMessage(
                    Request.Poll.class, poll -> decline(poll.replyTo(), new Reply.Unknown(node)))
                .onMessage(Request.Release.class, release -> Behaviors.stopped())
                .build());
  }

  private static Behavior<Request.ForJob> decline(ActorRef<Reply> replyTo, Reply reply) {
    replyTo.tell(reply);
    return Behaviors.stopped();
  }

  private Behavior<Request.ForJob> accepted() {
    return Behaviors.receive(Request.ForJob.class)
        .onMessage(Request.Upload.class, this::onUpload)
        .onMessage(Request.Begin.class, this::onBegin)
        .onMessage(Request.Poll.class, this::onPoll)
        .onMessage(Request.Release.class, release -> Behaviors.stopped())
        .onSignal(
            PostStop.class,
            stopped -> {
              job.cancel();
              return Behaviors.same();
            })
        .build();
  }

  private Behavior<Request.ForJob> onUpload(Request.Upload upload) {
    context.setReceiveTimeout(LEASE, new Request.Release(upload.ticket()));
    try {
      long stored = job.store(upload.digest(), upload.offset(), upload.bytes());
      upload.replyTo().tell(new Reply.Stored(stored));
      return Behaviors.same();
    } catch (IOException e) {
      String reason = "Node " + node + " cannot store the input files: " + e.getMessage();
      return decline(upload.replyTo(), new Reply.Refused(reason));
    }
  }

  private Behavior<Request.ForJob> onBegin(Request.Begin begin) {
    job.begin(begin.jobDigest(), begin.inputsDigest());
    begin.replyTo().tell(new Reply.Accepted(node));
    return Behaviors.same();
  }

  private Behavior<Request.ForJob> onPoll(Request.Poll poll) {
    job.applyControls(poll.controls(), poll.stop());
    poll.replyTo().tell(new Reply.Output(job.output(poll.offset())));
    return Behaviors.same();
  }
}
