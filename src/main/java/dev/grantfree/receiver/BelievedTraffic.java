package dev.grantfree.receiver;

import java.util.List;

/**
 * What a receiver believes of how one slot's senders follow from those of earlier slots.
 *
 * @param age the slots by which the newest result whose deadline has passed is older than the
 *     present slot
 * @param falseAlarm the rate that detection is calibrated for
 * @param remembered whether earlier decisions give the priors
 * @param stateful whether the detector keeps a state of its own from slot to slot
 */
public record BelievedTraffic(
    List<Group> groups, int age, double falseAlarm, boolean remembered, boolean stateful) {
  public static final BelievedTraffic INDEPENDENT =
      new BelievedTraffic(List.of(), 1, 0, false, false);

  /**
   * The devices from {@code first} up to, but not including, {@code end}.
   *
   * @param persistence the probability that a sender goes on sending, less that of a silent device
   *     beginning
   * @param backoff a lost packet is sent again after 1 to so many slots; 0 if it never is
   */
  public record Group(int first, int end, double persistence, int repetitions, int backoff) {
    public Group withPersistence(double other) {
      return new Group(first, end, other, repetitions, backoff);
    }
  }

  /** Whether synthetic slots must follow each other as real ones do. */
  public boolean needsSequences() {
    return stateful
        || (remembered
            && groups.stream().anyMatch(group -> group.persistence > 0 || group.repetitions > 1));
  }

  /** The transmissions of a try whose first is decoded, until its acknowledgement comes. */
  public int usualRepetitions(Group group) {
    return usualRepetitions(group.repetitions, age);
  }

  /** The same for a try of so many repetitions, at this {@link #age}. */
  public static int usualRepetitions(int repetitions, int age) {
    return Math.min(repetitions, age + 1);
  }

  public Group groupOf(int device) {
    return groups.stream().filter(group -> device < group.end).findFirst().orElseThrow();
  }

  public BelievedTraffic with(List<Group> others) {
    return new BelievedTraffic(others, age, falseAlarm, remembered, stateful);
  }
}
