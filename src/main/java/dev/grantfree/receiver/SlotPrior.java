package dev.grantfree.receiver;

/**
 * What a receiver knows of one slot before it hears it.
 *
 * @param slot its number, or {@link #UNNUMBERED}
 * @param logOdds what earlier slots add to each device's log-odds of sending; empty if nothing. Not
 *     to be changed.
 */
public record SlotPrior(long slot, float[] logOdds) {
  /** Stands for the number after that of the slot before. */
  public static final long UNNUMBERED = -1;

  private static final float[] NOTHING = {};

  public static final SlotPrior NONE = none(UNNUMBERED);

  public static SlotPrior none(long slot) {
    return new SlotPrior(slot, NOTHING);
  }

  public boolean isEmpty() {
    return logOdds.length == 0;
  }
}
