package dev.grantfree.cluster.protocol;

/** No node of the cluster is left to do the work. */
public final class ClusterLostException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  ClusterLostException(String message) {
    super(message);
  }

  /** The same, with a sentence on what is left of the work. */
  public ClusterLostException keeping(String kept) {
    return new ClusterLostException(getMessage() + " " + kept);
  }
}
