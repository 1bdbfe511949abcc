package dev.grantfree.cluster;

import akka.actor.typed.ActorRef;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cluster.protocol.Blob;
import dev.grantfree.cluster.protocol.Codec;
import dev.grantfree.cluster.protocol.Connection;
import dev.grantfree.cluster.protocol.JobEvent;
import dev.grantfree.cluster.protocol.Reply;
import dev.grantfree.cluster.protocol.Request;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.function.Function;

/** One attempt at a job on a node, as its command sees it. */
final class RemoteJob implements AutoCloseable {
  private static final Duration POLL_PAUSE = Duration.ofMillis(40);
  private static final int MOST_UNANSWERED = 30;

  private final Connection connection;
  private final Request.Ticket ticket;
  private final String node;
  private final LiveControls controls;
  private final DataInputStream frames = new DataInputStream(new OutputReader());

  /** The node is gone or cut off, and the job with it. */
  static final class LostException extends IOException {
    private static final long serialVersionUID = 1L;
  }

  RemoteJob(Connection connection, JobPlacer.Reservation reservation, LiveControls controls) {
    this.connection = connection;
    this.ticket = reservation.ticket();
    this.node = reservation.node();
    this.controls = controls;
  }

  void begin(Blob job, Blob inputs) throws IOException {
    upload(job);
    upload(inputs);
    ask(
        Reply.Accepted.class,
        replyTo -> new Request.Begin(ticket, job.digest(), inputs.digest(), replyTo));
  }

  /** Waits for the next event, and throws the job's failure in place of returning it. */
  JobEvent next() throws IOException {
    JobEvent event = Codec.readFrame(frames);
    if (event instanceof JobEvent.Failed failed) {
      throw failed.asException(node);
    }
    return event;
  }

  @Override
  public void close() {
    connection.tell(new Request.Release(ticket));
  }

  private void upload(Blob blob) throws IOException {
    for (long stored = 0; stored < blob.size(); ) {
      long offset = stored;
      byte[] chunk = blob.chunkAt(offset);
      Function<ActorRef<Reply>, Request> request =
          replyTo -> new Request.Upload(ticket, blob.digest(), offset, chunk, replyTo);
      stored = ask(Reply.Stored.class, request).length();
    }
  }

  private <R extends Reply> R ask(Class<R> expected, Function<ActorRef<Reply>, Request> request)
      throws LostException {
    for (int unanswered = 0; unanswered < MOST_UNANSWERED; unanswered++) {
      Reply reply = connection.ask(request).orElse(null);
      if (expected.isInstance(reply)) {
        return expected.cast(reply);
      }
      if (reply instanceof Reply.Refused refused) {
        throw new IllegalStateException(refused.reason());
      }
      if (reply instanceof Reply.Unknown || !connection.nodes().contains(node)) {
        break;
      }
    }
    throw new LostException();
  }

  /** The job's output, as a stream that never ends. */
  private final class OutputReader extends InputStream {
    private ByteArrayInputStream chunk = new ByteArrayInputStream(new byte[0]);
    private long offset;
    private boolean caughtUp;

    @Override
    public int read() throws IOException {
      return filled().read();
    }

    @Override
    public int read(byte[] target, int from, int length) throws IOException {
      return length == 0 ? 0 : filled().read(target, from, length);
    }

    private ByteArrayInputStream filled() throws LostException {
      while (chunk.available() == 0) {
        if (caughtUp) {
          Connection.pause(POLL_PAUSE);
        }
        Function<ActorRef<Reply>, Request> poll =
            replyTo ->
                new Request.Poll(ticket, offset, controls.state(), controls.stopped(), replyTo);
        byte[] bytes = ask(Reply.Output.class, poll).bytes();
        offset += bytes.length;
        caughtUp = bytes.length < Blob.CHUNK;
        chunk = new ByteArrayInputStream(bytes);
      }
      return chunk;
    }
  }
}
