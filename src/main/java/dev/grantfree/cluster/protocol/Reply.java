package dev.grantfree.cluster.protocol;

import java.util.List;

/** A node's answer to a {@link Request}. Nodes are named as {@code HOST:PORT}. */
public sealed interface Reply {
  /** The cluster's build, and its nodes that are up and reachable. */
  record Roster(String build, List<String> nodes) implements Reply {}

  record Accepted(String node) implements Reply {}

  record Busy(String node) implements Reply {}

  /** How much of the blob the node has, perhaps from an earlier job. */
  record Stored(long length) implements Reply {}

  /** The next bytes of the job's {@link JobEvent}s; none if there is no news. */
  record Output(byte[] bytes) implements Reply {}

  /** No such job runs here: its node was lost, or it was given up. */
  record Unknown(String node) implements Reply {}

  /** The node cannot go on with the job, as when its disk is full. */
  record Refused(String reason) implements Reply {}
}
