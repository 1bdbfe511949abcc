package dev.grantfree.adapt.barring;

/**
 * Estimates the devices that wait for random access from the preambles in use. Of M preambles, k
 * senders leave M·exp(−k/M) idle, and k·exp(−k/M) with one sender.
 */
public final class PreambleBacklog {
  private static final double SMOOTHING = 0.25;

  /** Keeps the estimate finite when no preamble is idle. */
  private static final double LEAST_IDLE = 0.1;

  private final int preambles;
  private double backlog;

  public PreambleBacklog(int preambles) {
    this.preambles = preambles;
  }

  /**
   * The fewest senders whose lone preambles use up the grants, or else the load with the most lone
   * preambles.
   */
  public static double bestLoad(int preambles, int grants) {
    int senders = 1;
    while (senders < preambles && senders * Math.exp(-(double) senders / preambles) < grants) {
      senders++;
    }
    return senders;
  }

  /** Takes an opportunity in which each waiting device sent with {@code chance}. */
  public double update(int busyPreambles, double chance) {
    double idle = Math.max(LEAST_IDLE, preambles - busyPreambles);
    double senders = preambles * Math.log(preambles / idle);
    backlog += SMOOTHING * (senders / chance - backlog);
    return backlog;
  }
}
