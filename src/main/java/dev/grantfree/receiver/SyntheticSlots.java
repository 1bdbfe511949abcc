package dev.grantfree.receiver;

import dev.grantfree.core.Rng;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * The slots on which a detector is validated and calibrated. Equal beliefs give equal slots, none
 * of which training has seen.
 *
 * <p>They are independent, unless the detector uses earlier slots. Then they follow each other with
 * the believed spells, repetitions and fading, and have the priors that earlier decisions give.
 * Those are right, unless {@link #decided} says otherwise.
 */
public final class SyntheticSlots {
  private static final String PURPOSE = "validation";

  /** A slot, and what the receiver knows before it hears it. */
  public record Drawn(Transmission slot, SlotPrior prior) {}

  private final ReceiverBelief belief;
  private final Conditions conditions;
  private final Rng rng;
  private final ActivityMemory memory = new ActivityMemory();
  private final Deque<int[]> undecided = new ArrayDeque<>();

  /** Each device's transmissions that are left of its try, counting the last slot's. */
  private int[] left = new int[0];

  private long sendersDrawn;
  private int index;

  public SyntheticSlots(ReceiverBelief belief) {
    this.belief = belief;
    this.conditions = belief.conditionsWithBoth();
    this.rng = Rng.of(belief.seed(), "sequence");
  }

  /** One of the independent slots. */
  public static Transmission independent(ReceiverBelief belief, int index) {
    return belief.draw(belief.conditionsWithBoth(), PURPOSE, index);
  }

  public Drawn next() {
    int slot = index++;
    BelievedTraffic traffic = belief.traffic();
    if (!traffic.needsSequences()) {
      return new Drawn(independent(belief, slot), SlotPrior.none(slot));
    }
    // The first slot has earlier decisions too, of which only the senders need be drawn.
    int earlier = 2 * Math.min(traffic.age(), 100);
    int[] senders = nextSenders();
    while (sendersDrawn <= earlier) {
      senders = nextSenders();
    }
    Transmission sent =
        SlotGenerator.transmit(
            belief, senders, conditions, slot, Rng.split(belief.seed(), PURPOSE, slot));
    return new Drawn(
        sent,
        new SlotPrior(slot, memory.prior(belief, sendersDrawn - 1, sent.observation()).logOdds()));
  }

  /** Says whom the detector found in the last slot. */
  public void decided(int[] devices) {
    undecided.removeLast();
    undecided.addLast(devices);
  }

  private int[] nextSenders() {
    BelievedTraffic traffic = belief.traffic();
    if (undecided.size() == traffic.age()) {
      memory.decided(
          belief,
          sendersDrawn - traffic.age(),
          sendersDrawn + 1,
          undecided.removeFirst(),
          any -> true);
    }
    boolean first = sendersDrawn++ == 0;
    left = first ? new int[belief.dimensions().devices()] : left;
    IntStream.Builder senders = IntStream.builder();
    for (BelievedTraffic.Group group : traffic.groups()) {
      int repetitions = traffic.usualRepetitions(group);
      for (int device = group.first(); device < group.end(); device++) {
        double activity = Math.min(1, conditions.activity() * belief.relativeActivity(device));
        double begin =
            activity * (1 - group.persistence()) / (repetitions * (1 - activity) + activity);
        if (left[device] > 1) {
          left[device]--;
        } else if (first) {
          left[device] = rng.nextDouble() < activity ? 1 + rng.nextInt(repetitions) : 0;
        } else {
          left[device] =
              rng.nextDouble() < begin + left[device] * group.persistence() ? repetitions : 0;
        }
        if (left[device] > 0) {
          senders.add(device);
        }
      }
    }
    undecided.addLast(senders.build().toArray());
    return undecided.getLast();
  }
}
