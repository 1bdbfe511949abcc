package dev.grantfree.receiver;

/** Tells a recovery that can stop early whether there is time to go on. */
@FunctionalInterface
public interface Deadline {
  Deadline NONE = (done, more) -> true;

  /** Whether, after {@code done} multiply-adds, there is still time for {@code more}. */
  boolean allows(long done, long more);

  /** Whether there is time for another of the {@code steps} that took so many, and for the end. */
  default boolean allowsAnother(long done, int steps) {
    return allows(done, done / steps * 3 / 2);
  }

  /** The deadline of a part of a recovery, which has so much other work before it and after it. */
  default Deadline between(long before, long after) {
    return equals(NONE) ? NONE : (done, more) -> allows(before + done, more + after);
  }
}
