package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.receiver.estimation.Posterior;
import java.util.Arrays;

/**
 * What posterior layers hold of each device in one observation.
 *
 * <p>A layer sees a device alone, as its row plus Gaussian noise. The log-likelihood ratio of
 * sending to silence is then fit − penalty, which {@link Posterior} derives. With the layer's
 * constants, the device's chance c moves to c + η(σ(weight · (fit/λ − penalty) + offset + prior
 * log-odds) − c).
 */
public final class Chances {
  /** The devices that the layer saw: all on a sweep, else the shortlist. */
  int[] seen;

  int seenCount;

  /** Planes in which a seen device's row is its {@link #divisors divisor} times its view. */
  final float[] rows;

  final float[] divisors;

  /** One over the variance of the noise in an entry of the view. */
  final float[] precisions;

  /** The view's energy over that of its noise. */
  final float[] scores;

  /** A sender's power over that of the noise. */
  final float[] snrs;

  final float[] chances;

  /** How fast the last step's chance rose with the logarithm of the fit. */
  final float[] slopes;

  double priorLogOdds;

  private final float[] ownLogOdds;
  private final double halfFreedom;

  Chances(int planes, int freedom, float[] ownLogOdds) {
    int devices = ownLogOdds.length;
    this.ownLogOdds = ownLogOdds;
    this.halfFreedom = freedom / 2.0;
    this.seen = new int[0];
    this.rows = new float[planes * devices];
    this.divisors = new float[devices];
    this.precisions = new float[devices];
    this.scores = new float[devices];
    this.snrs = new float[devices];
    this.chances = new float[devices];
    this.slopes = new float[devices];
  }

  public int[] seen() {
    return Arrays.copyOf(seen, seenCount);
  }

  public double fit(int device) {
    return halfFreedom * scores[device] * Posterior.weight(snrs[device]);
  }

  public double penalty(int device) {
    return halfFreedom * Math.log(1 + snrs[device]);
  }

  public double priorLogOdds(int device) {
    return priorLogOdds + ownLogOdds[device];
  }

  public double chance(int device) {
    return chances[device];
  }
}
