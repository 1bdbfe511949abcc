package dev.grantfree.receiver;

/** A recovery that is told who sent: a bound to compare with, which no receiver can be. */
public interface Genie extends Recovery {
  /** Names the senders of the next observation. */
  void reveal(int[] senders);
}
