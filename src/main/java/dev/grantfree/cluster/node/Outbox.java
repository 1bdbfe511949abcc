package dev.grantfree.cluster.node;

import dev.grantfree.cluster.protocol.Blob;
import dev.grantfree.cluster.protocol.Codec;
import dev.grantfree.cluster.protocol.JobEvent;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A job's events that its command has not yet acknowledged. When it is full the job waits, so a
 * slow command costs time and never memory or results.
 */
public final class Outbox {
  private static final int CAPACITY = 32 << 20;

  private final Deque<byte[]> chunks = new ArrayDeque<>();
  private final ByteArrayOutputStream open = new ByteArrayOutputStream();
  private long acknowledged;
  private boolean closed;

  public void add(JobEvent event) {
    write(Codec.frame(event));
  }

  /** The chunk at {@code offset}: the same one again, until a later offset acknowledges it. */
  public synchronized byte[] read(long offset) {
    if (!chunks.isEmpty() && offset >= acknowledged + chunks.getFirst().length) {
      acknowledged += chunks.removeFirst().length;
      notifyAll();
    }
    if (chunks.isEmpty() && open.size() > 0) {
      seal();
    }
    return chunks.isEmpty() || offset != acknowledged ? new byte[0] : chunks.getFirst();
  }

  /** Nobody reads any more. */
  synchronized void close() {
    closed = true;
    chunks.clear();
    notifyAll();
  }

  private synchronized void write(byte[] frame) {
    try {
      while (!closed && chunks.size() >= CAPACITY / Blob.CHUNK) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    for (int from = 0; from < frame.length && !closed; ) {
      int count = Math.min(frame.length - from, Blob.CHUNK - open.size());
      open.write(frame, from, count);
      from += count;
      if (open.size() == Blob.CHUNK) {
        seal();
      }
    }
  }

  private void seal() {
    chunks.addLast(open.toByteArray());
    open.reset();
  }
}
