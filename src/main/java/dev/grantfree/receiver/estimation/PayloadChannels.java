package dev.grantfree.receiver.estimation;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.ChannelModes;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.modes.ModalRecovery;

/**
 * Estimates the detected devices' channels during their payloads. Where the receiver believes that
 * channels vary, it fits their modes to the pilot and follows those to each of the grid's payload
 * samples. One instance belongs to one thread.
 */
public final class PayloadChannels {
  private final Multiplier multiplier = new Multiplier();
  private final ColumnLayout layout;
  private final ChannelModes modes;
  private final ChannelFit fit;
  private final float gain;
  private final boolean varies;
  private final int firstSample;
  private final SparseRows atSample;
  private SparseRows fitted;

  public PayloadChannels(ReceiverBelief belief) {
    ReceiverBelief ideal =
        belief.propagation().isIdeal() ? belief : belief.withModes(belief.outline().usefulRank());
    this.layout = ideal.layout();
    this.modes = belief.noise().modes();
    this.fit = new ChannelFit(ideal, multiplier);
    this.gain = ModalRecovery.gainOf(belief);
    this.varies = belief.propagation().varies();
    this.firstSample = belief.dimensions().pilotLength();
    this.atSample = new SparseRows(ideal.dimensions().planes(), 0);
    this.fitted = atSample;
  }

  /** Takes a slot whose devices have been detected, and returns the multiply-adds spent on it. */
  public long estimate(Matrix observation, Decision decision) {
    long before = multiplier.multiplyAdds();
    fitted = SparseRows.of(atSample.planes(), layout.withAllModes(decision.detectedColumns()));
    if (decision.hasSignal() && !varies) {
      fitted.gatherFrom(decision.signal().data(), 0, decision.signal().rows());
    } else if (fitted.size() > 0) {
      fit.fit(observation, fitted);
      Floats.scale(gain, fitted.values(), 0, fitted.values(), 0, fitted.values().length);
    }
    return multiplier.multiplyAdds() - before;
  }

  /** Valid until the next call. */
  public SparseRows at(int sample) {
    if (!varies) {
      return fitted;
    }
    modes.sum(fitted, layout.rank(), firstSample + sample, atSample);
    return atSample;
  }
}
