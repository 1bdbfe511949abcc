package dev.grantfree.receiver;

/** A recovery that is told who sent. It is a bound to compare with, not a real receiver. */
public interface Genie extends Recovery {
  /** Names the senders of the next observation. */
  void reveal(int[] senders);
}
