package dev.grantfree.cluster;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cluster.protocol.Connection;
import dev.grantfree.cluster.protocol.JobSize;
import dev.grantfree.cluster.protocol.Reply;
import dev.grantfree.cluster.protocol.Request;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Semaphore;

/**
 * Finds room for a job by offering it to shard 0, 1, 2 and so on. Sharding puts each new shard on
 * the node that has the fewest, so a few shards reach every node, one that has just joined
 * included.
 */
final class JobPlacer {
  private static final Duration ALL_BUSY_PAUSE = Duration.ofMillis(100);

  private final Connection connection;

  /** Jobs look for room one at a time, in the order in which they came. */
  private final Semaphore turn = new Semaphore(1, true);

  /** The node that each shard last answered from. */
  private final Map<Integer, String> homes = new HashMap<>();

  /** The cores that a node has set aside for a job. */
  record Reservation(Request.Ticket ticket, String node) implements NodeAnswer {}

  private sealed interface NodeAnswer {}

  private enum NoRoom implements NodeAnswer {
    ALL_BUSY,
    SOME_SILENT
  }

  JobPlacer(Connection connection) {
    this.connection = connection;
  }

  /**
   * Waits for room, or until the run is stopped. Only {@link JobSize#ANY_NODE} takes a busy node.
   */
  Optional<Reservation> reserve(JobSize size, LiveControls controls) {
    try {
      turn.acquire();
    } catch (InterruptedException e) {
      throw Connection.interrupted();
    }
    try {
      while (!controls.stopped()) {
        NodeAnswer answer = offerToAll(size == JobSize.ANY_NODE ? JobSize.WHOLE_NODE : size);
        if (answer == NoRoom.ALL_BUSY && size == JobSize.ANY_NODE) {
          answer = offerToAll(size);
        }
        if (answer instanceof Reservation reservation) {
          return Optional.of(reservation);
        }
        Connection.pause(ALL_BUSY_PAUSE);
      }
      return Optional.empty();
    } finally {
      turn.release();
    }
  }

  private NodeAnswer offerToAll(JobSize size) {
    Set<String> untried = new HashSet<>(connection.nodes());
    NodeAnswer answer = NoRoom.ALL_BUSY;
    for (int shard = 0; !untried.isEmpty(); shard++) {
      String home = homes.get(shard);
      if (home != null && !untried.contains(home)) {
        continue;
      }
      Request.Ticket ticket = new Request.Ticket(shard, UUID.randomUUID().toString());
      Reply reply =
          connection.ask(replyTo -> new Request.Offer(ticket, size, replyTo)).orElse(null);
      if (reply instanceof Reply.Accepted accepted) {
        homes.put(shard, accepted.node());
        return new Reservation(ticket, accepted.node());
      }
      if (reply instanceof Reply.Busy busy) {
        homes.put(shard, busy.node());
        tickOff(busy.node(), untried);
        continue;
      }
      connection.tell(new Request.Release(ticket));
      if (home == null) {
        return NoRoom.SOME_SILENT;
      }
      untried.remove(home);
      answer = NoRoom.SOME_SILENT;
    }
    return answer;
  }

  private void tickOff(String node, Set<String> untried) {
    if (!untried.remove(node)) {
      // A new node is up a moment before it takes shards. Until then each offer only makes another
      // shard on an old node, so wait.

      Connection.pause(ALL_BUSY_PAUSE);
      untried.retainAll(connection.nodes());
    }
  }
}
