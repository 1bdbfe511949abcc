package dev.grantfree.receiver.amp;

import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.ReceiverBelief;

/**
 * Message passing takes its residual to be independent from antenna to antenna. What a few strong
 * senders leave is not: it is their channel at every symbol. Evidence that counted every antenna
 * would then take many silent devices for senders, and never let go of them.
 */
final class IndependentAntennas {
  private final Dimensions dimensions;
  private final double antennas;
  private final Multiplier multiplier;
  private final float[] turned;
  private final boolean mayStall;
  private boolean fewSendersDominate;

  IndependentAntennas(ReceiverBelief belief, Multiplier multiplier) {
    this.dimensions = belief.dimensions();
    this.antennas = (double) belief.realDimensions() / dimensions.parts();
    this.multiplier = multiplier;
    // In a crowded cell, tempered evidence would lose more weak senders than it saves.
    this.mayStall = antennas > 1 && belief.outline().senders() < dimensions.pilotLength() / 2.0;
    this.turned = new float[dimensions.parts() * dimensions.pilotLength()];
  }

  /**
   * Starts an observation. Only one that few senders dominate is worth the work of {@link #share}.
   */
  void start(float[] observation) {
    fewSendersDominate =
        mayStall
            && count(observation) < Math.max(Math.min(antennas, dimensions.pilotLength()) / 2, 1.5);
  }

  /** The share of the antennas that count as independent in this residual. */
  double share(float[] residual) {
    return fewSendersDominate ? Math.min(1, count(residual) / antennas) : 1;
  }

  /**
   * tr(S)²/tr(S²) of the antennas' covariance S, less the part that is due to having few symbols.
   */
  private double count(float[] values) {
    int length = turned.length;
    double trace = 0;
    double squares = 0;
    for (int a = 0; a < dimensions.antennas(); a++) {
      if (dimensions.complex()) {
        System.arraycopy(values, a * length + length / 2, turned, 0, length / 2);
        Floats.scale(-1, values, a * length, turned, length / 2, length / 2);
      }
      for (int b = 0; b <= a; b++) {
        double real = Floats.dot(values, a * length, values, b * length, length);
        double imaginary = Floats.dot(turned, 0, values, b * length, length);
        trace += a == b ? real : 0;
        squares += (a == b ? 1 : 2) * (real * real + imaginary * imaginary);
      }
    }
    multiplier.count((long) dimensions.planes() * (dimensions.antennas() + 1) * length / 2);
    double inverse = squares / (trace * trace) - 1.0 / dimensions.pilotLength();
    return inverse > 0 ? 1 / inverse : antennas;
  }
}
