package dev.grantfree.measure;

/**
 * What became of the preambles in one slot of random access.
 *
 * @param preambles how many there were to choose from; 0 between opportunities, and at an unused
 *     one while there is no traffic
 * @param collisions the preambles that were chosen more than once
 * @param doneNanos for each sender in rising order, from the slot's start to the end of its
 *     procedure, or {@link #UNANSWERED} or {@link #UNRESOLVED}
 * @param bySignal whether a receiver looked for the preambles in the slot's signal
 */
public record Contention(int preambles, int collisions, long[] doneNanos, boolean bySignal) {
  public static final long UNANSWERED = -1;

  /** The sender had a grant, but its message 3 was lost. */
  public static final long UNRESOLVED = -2;

  public static final Contention NO_OPPORTUNITY = new Contention(0, 0, new long[0], false);
}
