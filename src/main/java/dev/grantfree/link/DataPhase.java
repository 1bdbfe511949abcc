package dev.grantfree.link;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.measure.DataScore;
import dev.grantfree.radio.Adc;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.Combiner;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.special.Erf;

/**
 * The payloads of a slot: the receiver builds its combiner, which then meets the true channels.
 * Sender k has SINR |wₖᴴhₖ|² / (Σⱼ≠ₖ |wₖᴴhⱼ|² + σ²‖wₖ‖²). Data symbols and their noise are complex
 * also where the channel is real. A frequency offset rotates a sender's symbols, and a converter
 * adds noise in proportion to each antenna's power. One instance belongs to one thread.
 */
public final class DataPhase {
  private static final double LOG_2 = Math.log(2);

  private final DataFormat format;
  private final Combiner combiner;
  private final Dimensions dimensions;

  private final boolean complex;
  private final int length;
  private final float[] turned;
  private final float[] noises;
  private float[] channels = new float[0];

  /** wᴴh of one combiner with each sender's channel. */
  private double[] real = new double[0];

  private double[] imaginary = new double[0];
  private long work;

  public DataPhase(DataFormat format, ReceiverBelief belief) {
    this.format = format;
    this.dimensions = belief.dimensions();

    this.combiner = new Combiner(format, belief);
    this.complex = belief.dimensions().complex();
    this.length = belief.dimensions().planes() * format.spreading();
    this.turned = new float[length];
    this.noises = new float[length];
  }

  /** Builds the receiver's combiner, once the decision's devices have been detected. */
  public void combine(Matrix observation, Decision decision) {
    work = combiner.build(observation, decision);
  }

  /** Decodes the slot that was last combined. Each sender has a random stream of its own. */
  public DataScore score(Transmission slot, long slotSeed) {
    SparseRows truth = slot.signal();
    int senders = truth.size();
    if (real.length < senders) {
      channels = new float[Math.multiplyExact(2 * senders, length)];
      real = new double[2 * senders];
      imaginary = new double[2 * senders];
    }
    for (int k = 0; k < senders; k++) {
      format.spread(truth, k, dimensions, channels, k * length);
    }
    findNoises(slot, senders);
    boolean uncoded = format.decoding() == DataFormat.Decoding.UNCODED;
    int[] lost = new int[senders];
    int count = 0;
    double wrongBits = 0;
    for (int k = 0; k < senders; k++) {
      int device = dimensions.layout().deviceOf(truth.columns()[k]);
      Rng rng = Rng.of(slotSeed, "payload", device);
      int start = combiner.startOf(truth.columns()[k]);
      double weightEnergy = project(start, senders);
      double noise = start < 0 ? 0 : noiseAfter(start);
      double step = slot.impairments().phaseStep(device);
      boolean heard = weightEnergy > 0 && Double.isFinite(weightEnergy);
      boolean decoded;
      if (uncoded) {
        double wrong = heard ? wrongBits(k, senders, noise, step, rng) : format.payloadBits() / 2.0;
        wrongBits += wrong;
        decoded = wrong == 0;
      } else {
        decoded =
            heard && rng.nextDouble() >= lossProbability(sinr(k, senders, noise, step), format);
      }
      if (!decoded) {
        lost[count++] = device;
      }
    }
    long bits = uncoded ? (long) senders * format.payloadBits() : 0;
    return new DataScore(Arrays.copyOf(lost, count), bits, wrongBits, work);
  }

  /**
   * The normal approximation for B bits in D symbols: Q((D·log₂(1 + SINR) − B + ½·log₂D) / √(D·V)),
   * with V = (1 − (1 + SINR)⁻²)·(log₂e)².
   */
  static double lossProbability(double sinr, DataFormat format) {
    if (!(sinr > 0)) {
      return 1;
    }
    double symbols = format.symbols();
    double nats = format.payloadBits() * LOG_2;
    // Without a cap, this term would let a payload of a few bits through pure noise.
    double correction = Math.min(Math.log(symbols), nats) / 2;
    double capacity = Math.log1p(sinr);
    double dispersion = -Math.expm1(-2 * capacity);
    return Erf.erfc((symbols * capacity - nats + correction) / Math.sqrt(2 * symbols * dispersion))
        / 2;
  }

  /** Applies the combiner at {@code start} to every sender's channel, and returns ‖w‖². */
  private double project(int start, int senders) {
    if (start < 0) {
      return 0;
    }
    float[] weights = combiner.weights();
    if (complex) {
      Floats.timesI(weights, start, turned, 0, length);
    }
    for (int j = 0; j < senders; j++) {
      real[j] = Floats.dot(weights, start, channels, j * length, length);
      imaginary[j] = complex ? Floats.dot(turned, 0, channels, j * length, length) : 0;
    }
    return Floats.dot(weights, start, weights, start, length);
  }

  /** The variance of the noise at each chip and antenna. */
  private void findNoises(Transmission slot, int senders) {
    double noiseVariance = slot.noiseVariance();
    double share = slot.impairments().adc().map(Adc::noiseShare).orElse(0.0);
    int parts = complex ? 2 : 1;
    for (int at = 0; at < length; at += parts) {
      double power = noiseVariance;
      for (int j = 0; share > 0 && j < senders; j++) {
        power += Floats.dot(channels, j * length + at, channels, j * length + at, parts);
      }
      Arrays.fill(noises, at, at + parts, (float) (noiseVariance + share * power));
    }
  }

  private double noiseAfter(int start) {
    float[] weights = combiner.weights();
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += (double) noises[i] * weights[start + i] * weights[start + i];
    }
    return sum;
  }

  /** Under a frequency offset the decoder knows only the mean channel; the rest is interference. */
  private double sinr(int k, int senders, double noise, double step) {
    double half = step * format.spreading() / 2;
    double steady =
        half == 0
            ? 1
            : Math.pow(Math.sin(format.symbols() * half) / (format.symbols() * Math.sin(half)), 2);
    double rest = noise + (1 - steady) * power(k);
    for (int j = 0; j < senders; j++) {
      rest += j == k ? 0 : power(j);
    }
    return steady * power(k) / rest;
  }

  private double power(int sender) {
    return real[sender] * real[sender] + imaginary[sender] * imaginary[sender];
  }

  /** Sends random symbols ±1 ± i from all senders, and decides those of sender k by their signs. */
  private int wrongBits(int k, int senders, double noise, double step, Rng rng) {
    // The symbols have power 2, so each part of the noise has the whole variance.
    double deviation = Math.sqrt(noise);
    int wrong = 0;
    for (int bit = 0; bit < format.payloadBits(); bit += 2) {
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
      if (step != 0) {
        // The phase counts from the middle of the pilot. Noise and interference are circular, so
        // rotating them too does no harm.
        double symbols =
            (dimensions.pilotLength()
                    - dimensions.layout().delays()
                    + 1
                    + (bit + 1.0) * format.spreading())
                / 2;
        Complex received =
            new Complex(inPhase, quadrature)
                .multiply(ComplexUtils.polar2Complex(1, step * symbols));
        inPhase = received.getReal();
        quadrature = received.getImaginary();
      }
      wrong += inPhase * sign(own) > 0 ? 0 : 1;
      wrong += quadrature * sign(own >>> 1) > 0 || bit + 1 == format.payloadBits() ? 0 : 1;
    }
    return wrong;
  }

  private static int sign(long bits) {
    return 1 - 2 * (int) (bits & 1);
  }
}
