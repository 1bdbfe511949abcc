package dev.grantfree.receiver.amp;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Eigenvectors;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.BernoulliGaussian;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.estimation.OwnActivities;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.unfolded.layers.RefittedRecovery;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Vector approximate message passing (Rangan, Schniter and Fletcher), on whole rows. It takes turns
 * between a linear MMSE step and {@link Amp}'s denoiser, which exchange only extrinsic information.
 * Unlike AMP, it works with pilots that are far from independent and Gaussian.
 *
 * <p>It works on columns of unit norm. The linear step is diagonal among the eigenvectors U of AAᴴ,
 * and there it also gives the next residual, so an iteration takes one dense product with A.
 */
public final class Vamp implements Recovery {
  public static final Baseline FACTORY =
      Baseline.of(
              "vamp",
              Set.of(DetectorFactory.LAYERS, DetectorFactory.STOP_EARLY, DetectorFactory.REFIT),
              List.of(1, 2, 4, 6, 12, 25, 50),
              CompressedRecovery.preparer(
                  (asked, belief) ->
                      RefittedRecovery.of(
                          new Vamp(belief, asked.iterations(), asked.stopsEarly()),
                          belief,
                          asked.refitRounds())),
              Prior.ACTIVITY)
          .refittingAfter(3, 10, 30);

  // Damping factors. The step is cut whenever the residual grows, as it may in a small cell.
  private static final double FIRST_STEP = 0.8;
  private static final double STEP_CUT = 0.6;
  private static final double LEAST_STEP = 0.15;
  private static final double GROWN = 1.05;
  private static final double NEGLIGIBLE_PROBABILITY = 1e-3;

  private static final double MOST_SLOPE = 0.95;
  // The least variance of the linear step's prior, relative to one that would match the noise.
  private static final double LEAST_ERROR_SHARE = 0.02;

  private final ReceiverBelief belief;
  private final int iterations;
  private final double tolerance;
  private final int devices;
  private final int planes;
  private final Eigenvectors eigen;
  private final Multiplier multiplier = new Multiplier();
  private final SparseRows signal;
  private final float[] inverseNorms;
  private final float[] estimate;
  private final float[] extrinsic;
  private final float[] error;
  private final float[] extrinsicError;
  private final float[] rotated;
  private final float[] residual;
  private final OwnActivities activities;
  private final IndependentAntennas independent;
  private double senders;

  public Vamp(ReceiverBelief belief, int iterations, boolean stopsEarly) {
    this.tolerance = stopsEarly ? Amp.SETTLED : Amp.CONVERGED;
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.activities = new OwnActivities(belief);
    this.independent = new IndependentAntennas(belief, multiplier);
    this.iterations = iterations;
    this.devices = dimensions.columns();
    this.planes = dimensions.planes();
    this.eigen =
        belief
            .operators()
            .shared(Eigenvectors.class, () -> Eigenvectors.ofUnitColumns(belief.pilots()));
    this.signal = new SparseRows(planes, 0);
    this.inverseNorms = new float[devices];
    for (int j = 0; j < devices; j++) {
      float energy = belief.operators().pilotEnergies()[j];
      inverseNorms[j] = energy > 0 ? (float) (1 / Math.sqrt(energy)) : 0;
    }
    this.estimate = new float[planes * devices];
    this.extrinsic = new float[planes * devices];
    this.error = new float[planes * dimensions.pilotLength()];
    this.extrinsicError = new float[error.length];
    this.rotated = new float[error.length];
    this.residual = new float[error.length];
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    long workBefore = multiplier.multiplyAdds();
    double received =
        Residuals.energy(observation.data()) / observation.rows() / belief.realDimensions();
    double noise =
        Math.max(
            belief.conditions().noiseVariance() / observation.parts(),
            1e-10 * received + Float.MIN_NORMAL);
    activities.follow(decision.prior());
    Arrays.fill(estimate, 0);
    senders = 0;
    eigen.rotate(observation.data(), error, multiplier);
    independent.start(observation.data());
    double before = Double.POSITIVE_INFINITY;
    double step = FIRST_STEP;
    for (int iteration = 1; ; iteration++) {
      double energy = Residuals.energy(error);
      double slope =
          denoise(linearStep(energy / belief.realDimensions(), noise), decision.scores());
      System.arraycopy(observation.data(), 0, residual, 0, residual.length);
      multiplier.addProduct(-1, belief.operators().forward(), signal, residual, 0);
      if (iteration == iterations
          || !(Math.abs(before - energy) > tolerance * energy)
          || !decision
              .deadline()
              .allowsAnother(multiplier.multiplyAdds() - workBefore, iteration)) {
        break;
      }
      step = energy > GROWN * before ? Math.max(STEP_CUT * step, LEAST_STEP) : step;
      updateLinearPrior(slope, step);
      before = energy;
    }
    signal.writeTo(decision.signal());
    decision.finish(
        Decision.Status.RECOVERED,
        Residuals.energy(residual),
        multiplier.multiplyAdds() - workBefore);
  }

  /**
   * Sets each device's extrinsic estimate v and Uᴴ(y − Av), and returns the variance of the noise
   * in v.
   */
  private double linearStep(double errorEnergy, double noise) {
    int symbols = belief.dimensions().pilotLength();
    double variance =
        Math.max(errorEnergy - symbols * noise, LEAST_ERROR_SHARE * symbols * noise) / devices;
    double ridge = noise / variance;
    float[] values = eigen.values();
    double share = 0;
    for (float value : values) {
      share += value / (value + ridge) * symbols / values.length / devices;
    }
    for (int i = 0; i < values.length; i++) {
      float weight = (float) (1 / ((values[i] + ridge) * share));
      for (int at = i; at < error.length; at += values.length) {
        rotated[at] = weight * error[at];
        extrinsicError[at] = error[at] - values[i] * rotated[at];
      }
    }
    eigen.rotateBack(rotated, residual, multiplier);
    multiplier.multiply(belief.operators().adjoint(), residual, 0, planes, extrinsic, 0);
    for (int from = 0; from < extrinsic.length; from += devices) {
      for (int j = 0; j < devices; j++) {
        extrinsic[from + j] = estimate[from + j] + extrinsic[from + j] * inverseNorms[j];
      }
    }
    return Math.max(variance * (1 - share) / share, noise);
  }

  /** Scores the devices, sets the signal from v, and returns the denoiser's mean derivative. */
  private double denoise(double variance, float[] scores) {
    double priorOdds = belief.logOdds(senders);
    double evidenceWeight = independent.share(error);
    Floats.rowEnergies(extrinsic, 0, planes, devices, scores);
    Floats.scale((float) (1 / (variance * belief.realDimensions())), scores, 0, scores, 0, devices);
    signal.resize(0);
    senders = 0;
    double slopes = 0;
    for (int j = 0; j < devices; j++) {
      double snr = belief.snr(j, belief.operators().pilotEnergies()[j], variance);
      double probability =
          BernoulliGaussian.probability(
              priorOdds + activities.of(j),
              scores[j],
              snr,
              evidenceWeight * belief.realDimensions());
      if (probability > NEGLIGIBLE_PROBABILITY && scores[j] > 0) {
        double weight = BernoulliGaussian.weight(snr);
        slopes +=
            weight
                * (probability
                    + evidenceWeight
                        * BernoulliGaussian.probabilitySlope(probability, scores[j], snr));
        senders += probability;
        signal.append(j, (float) (probability * weight) * inverseNorms[j], extrinsic, j, devices);
      }
    }
    activities.shift(scores, variance);
    return Math.min(slopes / devices, MOST_SLOPE);
  }

  /** Moves the estimate, and its error, a step of the way to (x − slope·v)/(1 − slope). */
  private void updateLinearPrior(double slope, double step) {
    float scale = (float) (step / (1 - slope));
    Residuals.blend(-scale * slope, extrinsic, 1 - step, estimate);
    for (int k = 0; k < signal.size(); k++) {
      int j = signal.columns()[k];
      for (int p = 0; p < planes; p++) {
        estimate[p * devices + j] += scale * signal.values()[k * planes + p] / inverseNorms[j];
      }
    }
    eigen.rotate(residual, rotated, multiplier);
    Residuals.blend(-scale * slope, extrinsicError, 1 - step, error);
    Floats.addScaled(scale, rotated, 0, error, 0, error.length);
  }
}
