package dev.grantfree.link;

import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.Adc;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.estimation.Combiner;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * What one combiner makes of the true channels, in a part of the payload over which they are taken
 * to stay the same. A converter adds noise in proportion to each antenna's power. One instance
 * belongs to one thread.
 */
final class CombinedPayloads {
  private final DataFormat format;
  private final Dimensions dimensions;
  private final int length;
  private final float[] turned;
  private final float[] noises;
  private float[] channels = new float[0];
  private int senders;

  /** wᴴh of the selected combiner with each sender's channel. */
  private double[] real = new double[0];

  private double[] imaginary = new double[0];
  private double noise;
  private double expectedGain;

  CombinedPayloads(DataFormat format, Dimensions dimensions) {
    this.format = format;
    this.dimensions = dimensions;
    this.length = dimensions.planes() * format.spreading();
    this.turned = new float[length];
    this.noises = new float[length];
  }

  /** Starts a slot, whose senders have these channels in this part. */
  void start(Transmission slot, SparseRows truth) {
    senders = truth.size();
    if (real.length < senders) {
      channels = new float[Math.multiplyExact(2 * senders, length)];
      real = new double[2 * senders];
      imaginary = new double[2 * senders];
    }
    for (int k = 0; k < senders; k++) {
      format.spread(truth, k, dimensions, channels, k * length);
    }
    double share = slot.impairments().adc().map(Adc::noiseShare).orElse(0.0);
    int parts = dimensions.parts();
    for (int at = 0; at < length; at += parts) {
      double power = slot.noiseVariance();
      for (int j = 0; share > 0 && j < senders; j++) {
        power += Floats.dot(channels, j * length + at, channels, j * length + at, parts);
      }
      Arrays.fill(noises, at, at + parts, (float) (slot.noiseVariance() + share * power));
    }
  }

  /**
   * Applies a column's combiner to every sender's channel. Returns false if the column has none.
   */
  boolean select(Combiner combiner, int column) {
    int start = combiner.startOf(column);
    if (start < 0) {
      return false;
    }
    float[] weights = combiner.weights();
    expectedGain = combiner.expectedGain(column, turned);
    if (dimensions.complex()) {
      Floats.timesI(weights, start, turned, 0, length);
    }
    for (int j = 0; j < senders; j++) {
      real[j] = Floats.dot(weights, start, channels, j * length, length);
      imaginary[j] = dimensions.complex() ? Floats.dot(turned, 0, channels, j * length, length) : 0;
    }
    noise = 0;
    for (int i = 0; i < length; i++) {
      noise += (double) noises[i] * weights[start + i] * weights[start + i];
    }
    return expectedGain > 0 && Double.isFinite(expectedGain);
  }

  /** wᴴĥ. */
  double expectedGain() {
    return expectedGain;
  }

  /** wᴴh for sender k. */
  Complex gain(int k) {
    return new Complex(real[k], imaginary[k]);
  }

  /** The power of the noise and of all senders but k, after the combiner. */
  double disturbance(int k) {
    double sum = noise;
    for (int j = 0; j < senders; j++) {
      sum += j == k ? 0 : real[j] * real[j] + imaginary[j] * imaginary[j];
    }
    return sum;
  }

  /**
   * Sends random symbols ±1 ± i from all senders, and decides up to two bits of sender k's by their
   * signs. Noise and interference are circular, so rotating them by k's {@code phase} too does no
   * harm.
   */
  int wrongBits(int k, int bits, double phase, Rng rng) {
    // The symbols have power 2, so each part of the noise has the whole variance.
    double deviation = Math.sqrt(noise);
    double inPhase = deviation * rng.nextGaussian();
    double quadrature = deviation * rng.nextGaussian();
    long own = 0;
    long signs = 0;
    for (int j = 0; j < senders; j++) {
      signs = j % (Long.SIZE / 2) == 0 ? rng.nextLong() : signs >>> 2;
      own = j == k ? signs : own;
      inPhase += real[j] * sign(signs) - imaginary[j] * sign(signs >>> 1);
      quadrature += real[j] * sign(signs >>> 1) + imaginary[j] * sign(signs);
    }
    if (phase != 0) {
      Complex received =
          new Complex(inPhase, quadrature).multiply(ComplexUtils.polar2Complex(1, phase));
      inPhase = received.getReal();
      quadrature = received.getImaginary();
    }
    return (inPhase * sign(own) > 0 ? 0 : 1)
        + (quadrature * sign(own >>> 1) > 0 || bits == 1 ? 0 : 1);
  }

  private static int sign(long bits) {
    return 1 - 2 * (int) (bits & 1);
  }
}
