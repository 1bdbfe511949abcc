package dev.grantfree.link;

import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Arrays;

/**
 * Message 3 of four-step access. All senders of a granted preamble send it on one resource, which
 * no other grant shares. The receiver estimates their channel from a reference signal as good as
 * the preamble. One instance belongs to one thread.
 */
public final class ThirdMessages {
  private final TrueUplink truth;
  private final DataPhase phase;
  private final Decision granted;

  public ThirdMessages(DataFormat format, TrueUplink truth, ReceiverBelief belief) {
    this.truth = truth;
    this.phase = new DataPhase(format, belief);
    this.granted = new Decision(belief.dimensions());
  }

  /** Those of the senders that are not decoded, in rising order. */
  public int[] lost(int[] senders, int preamble, Conditions conditions, long slot, long seed) {
    int[] preambles = new int[senders.length];
    Arrays.fill(preambles, preamble);
    Transmission sent = SlotGenerator.transmit(truth, senders, preambles, conditions, slot, seed);
    // The grant has set the timing of the strongest.
    Arrays.fill(granted.scores(), 0);
    granted.scores()[sent.signal().columns()[0]] = 1;
    granted.finishDetection(0, 0);
    granted.detect(0);
    phase.combine(sent.observation(), granted);
    return phase.score(sent, seed).lost();
  }
}
