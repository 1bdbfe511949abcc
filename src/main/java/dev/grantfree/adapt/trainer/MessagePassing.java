package dev.grantfree.adapt.trainer;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.BernoulliGaussian;
import java.util.List;
import java.util.stream.IntStream;

/**
 * AMP on many observations at once, which learns their common Bernoulli-Gaussian prior as it goes
 * (expectation-maximisation).
 *
 * <p>Each step sees a device as r = x + Aᴴz/‖a‖², its true row plus Gaussian noise of a variance τ²
 * that the residual z gives away. That holds whether or not recovery succeeds, so the mixture of
 * silent and sending rows can be fitted even in a cell where nothing can be recovered. Each access
 * point has its own τ², and their evidence adds.
 */
final class MessagePassing {
  // Smaller estimates would be subnormal floats, on which arithmetic is very slow.
  private static final double LEAST_PROBABILITY = 1e-7;
  private static final double DIVERGED = 4;
  private static final double ROUNDING_NOISE = 1e-10;

  private final ReceiverBelief belief;
  private final Dimensions dimensions;
  private final int count;
  private final int points;

  // Of one access point in one observation, as are the Onsager factors.
  private final int planes;
  private final int length;
  private final float[] observed;
  private final float[] residuals;
  private final float[] signals;
  private final float[] correlations;
  private final float[] explained;
  private final float[][] energies;
  private final double[] variances;
  private final double[] onsager;
  private final boolean[] diverged;
  private final Multiplier multiplier = new Multiplier();
  private double activity;
  private double power;
  private double senders;
  private double senderPowers;

  /** Starts from a guess of the activity and of the signal power. */
  MessagePassing(
      ReceiverBelief belief, List<Matrix> observations, double activity, double signalPower) {
    this.belief = belief;
    this.dimensions = belief.dimensions();
    this.count = observations.size();
    this.points = dimensions.points();
    this.planes = dimensions.planes() / points;
    this.length = planes * dimensions.pilotLength();
    this.observed = new float[count * points * length];
    for (int i = 0; i < count; i++) {
      System.arraycopy(
          observations.get(i).data(), 0, observed, i * points * length, points * length);
    }
    this.residuals = observed.clone();
    this.explained = new float[observed.length];
    this.signals = new float[count * dimensions.planes() * dimensions.columns()];
    this.correlations = new float[signals.length];
    this.energies = new float[points][dimensions.columns()];
    this.variances = new double[points];
    this.onsager = new double[count * points];
    this.diverged = new boolean[count];
    this.activity = activity;
    this.power = signalPower / dimensions.parts();
  }

  void step() {
    multiplier.multiply(
        belief.operators().adjoint(), residuals, 0, count * dimensions.planes(), correlations, 0);
    senders = 0;
    senderPowers = 0;
    for (int i = 0; i < count; i++) {
      if (!diverged[i]) {
        denoise(i);
      }
    }
    if (senders > 0) {
      activity = Math.min(senders / undiverged() / dimensions.devices(), 1 - LEAST_PROBABILITY);
      power = senderPowers / senders;
    }
    multiplier.multiply(
        belief.operators().forward(), signals, 0, count * dimensions.planes(), explained, 0);
    for (int i = 0; i < count * points; i++) {
      for (int at = i * length; at < (i + 1) * length; at++) {
        residuals[at] = observed[at] - explained[at] + (float) onsager[i] * residuals[at];
      }
      double energy = energy(residuals, i);
      diverged[i / points] |= !Double.isFinite(energy) || energy > DIVERGED * energy(observed, i);
    }
  }

  int points() {
    return points;
  }

  double activity() {
    return activity;
  }

  double signalPower() {
    return power * dimensions.parts();
  }

  /** The expected senders in all observations together. */
  double senders() {
    return senders;
  }

  /** The observations on which the steps have not diverged. */
  int undiverged() {
    int undiverged = 0;
    for (boolean lost : diverged) {
      undiverged += lost ? 0 : 1;
    }
    return undiverged;
  }

  /**
   * The noise variance by each access point and observation whose signal takes less than {@code
   * mostExplained} of its degrees of freedom, rising. In the others, interference hides the noise.
   */
  double[] noiseVariances(double mostExplained) {
    return IntStream.range(0, count * points)
        .filter(i -> !diverged[i / points] && onsager[i] < mostExplained)
        .mapToDouble(i -> energy(residuals, i) / length * dimensions.parts() * (1 - onsager[i]))
        .sorted()
        .toArray();
  }

  /** Replaces an observation's signal by its posterior mean, and adds to the sums of the prior. */
  private void denoise(int observation) {
    int columns = dimensions.columns();
    int first = observation * points;
    for (int point = 0; point < points; point++) {
      decouple(first + point, energies[point]);
      variances[point] =
          Math.max(
                  energy(residuals, first + point),
                  ROUNDING_NOISE * energy(observed, first + point))
              / length;
      onsager[first + point] = 0;
    }
    double priorOdds = Math.log(activity / (dimensions.layout().delays() - activity));
    for (int j = 0; j < columns; j++) {
      double logOdds = priorOdds;
      for (int point = 0; point < points; point++) {
        logOdds += BernoulliGaussian.evidence(score(point, j), snr(point, j), planes);
      }
      double probability = 1 / (1 + Math.exp(-logOdds));
      boolean counts = probability > LEAST_PROBABILITY && snr(0, j) > 0;
      double powers = 0;
      double information = 0;
      for (int point = 0; point < points; point++) {
        double snr = snr(point, j);
        double weight = BernoulliGaussian.weight(snr);
        float factor = counts ? (float) (probability * weight) : 0;
        if (counts) {
          onsager[first + point] +=
              (factor
                      + weight
                          * BernoulliGaussian.probabilitySlope(probability, score(point, j), snr))
                  / dimensions.pilotLength();
          // A point that hardly hears the device says little of its power.
          powers += weight * weight * power * (weight * score(point, j) + 1) / (1 + snr);
          information += weight * weight;
        }
        for (int p = 0; p < planes; p++) {
          signals[((first + point) * planes + p) * columns + j] *= factor;
        }
      }
      if (counts) {
        senders += probability;
        senderPowers += probability * powers / information;
      }
    }
  }

  /** Turns one point's signal into r, and writes the energies of its rows. */
  private void decouple(int unit, float[] out) {
    int columns = dimensions.columns();
    int from = unit * planes * columns;
    float[] pilotEnergies = belief.operators().pilotEnergies();
    for (int row = from; row < from + planes * columns; row += columns) {
      for (int j = 0; j < columns; j++) {
        signals[row + j] += pilotEnergies[j] > 0 ? correlations[row + j] / pilotEnergies[j] : 0;
      }
    }
    Floats.rowEnergies(signals, from, planes, columns, out);
  }

  private double score(int point, int column) {
    return energies[point][column]
        * belief.operators().pilotEnergies()[column]
        / (variances[point] * planes);
  }

  private double snr(int point, int column) {
    return power
        * belief.gains().at(point)[dimensions.layout().deviceOf(column)]
        * belief.operators().pilotEnergies()[column]
        / variances[point];
  }

  private double energy(float[] values, int unit) {
    return Floats.dot(values, unit * length, values, unit * length, length);
  }
}
