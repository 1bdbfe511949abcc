package dev.grantfree.receiver.unfolded.model;

import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.SketchKind;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;

/** Models that need no training. */
public final class StartingModels {
  private static final int SAFE_LAYERS = 30;
  private static final double FIRST_SHARE = 0.98;
  private static final double DAMPED_SHARE = 0.8;

  // The silent devices that may pass a layer's threshold, as a share of its equations.
  private static final double FALSE_SURVIVORS = 0.13;

  private StartingModels() {}

  /**
   * The classic algorithms, with η = 1/λmax(AᴴA) in every layer. A fixed threshold equals η, as in
   * the paper.
   */
  public static Model untrained(ReceiverBelief belief, Schedule schedule, ThresholdRule rule) {
    double eta = 1 / belief.operators().largestEigenvalue();
    if (rule == ThresholdRule.FIXED) {
      return Model.uniform(schedule, rule, eta, eta);
    }
    double[] lambda = forTraining(belief, schedule).lambda();
    return new Model(schedule, rule, 0, Model.uniform(schedule, rule, eta, 0).eta(), lambda);
  }

  /** Posterior layers with the theory's constants, and damping after the first layer. */
  public static Model posterior(Schedule schedule, boolean whitened) {
    Model plain = Model.uniform(schedule, ThresholdRule.POSTERIOR, DAMPED_SHARE, 1);
    plain.eta()[0] = FIRST_SHARE;
    PosteriorConstants constants =
        new PosteriorConstants(whitened, plain.lambda().clone(), new double[schedule.layers()]);
    return new Model(
        schedule, ThresholdRule.POSTERIOR, 0, plain.eta(), plain.lambda(), constants, false);
  }

  /** Exact layers with a step that cannot diverge, whatever the observation. */
  public static Model safe(ReceiverBelief belief) {
    return untrained(belief, Schedule.exact(SAFE_LAYERS), ThresholdRule.RESIDUAL);
  }

  /** Where training starts: long steps, and thresholds a little above each layer's interference. */
  public static Model forTraining(ReceiverBelief belief, Schedule schedule) {
    Dimensions dimensions = belief.dimensions();
    double m = dimensions.pilotLength();
    double l = schedule.sketchSize();
    double pilotEnergy = belief.operators().meanPilotEnergy();
    double lambda = Math.sqrt(pilotEnergy / m) * noiseMultiple(dimensions, belief.realDimensions());
    // A random sketch interferes like l·m/(l + m) rows of A; a block of l rows, like l.
    boolean blocks = schedule.sketch() == SketchKind.ROW_BLOCKS;
    double sketchedShare = blocks ? l / m : l / (l + m);
    double sketchedStep = blocks ? Math.sqrt(sketchedShare) : sketchedShare;

    double[] etas = new double[schedule.layers()];
    double[] lambdas = new double[schedule.layers()];
    for (int layer = 0; layer < schedule.layers(); layer++) {
      boolean exact = schedule.isExact(layer) || schedule.shortlisted();
      etas[layer] = (exact ? 1 : sketchedStep) / pilotEnergy;
      lambdas[layer] = exact ? lambda : lambda / Math.sqrt(sketchedShare);
    }
    return new Model(schedule, ThresholdRule.RESIDUAL, 0, etas, lambdas);
  }

  /** The threshold, in root mean squares of the noise, that lets so few silent devices pass. */
  private static double noiseMultiple(Dimensions dimensions, int planes) {
    double tail = Math.min(FALSE_SURVIVORS * dimensions.pilotLength() / dimensions.columns(), 0.3);

    return Math.sqrt(
        new ChiSquaredDistribution(null, planes).inverseCumulativeProbability(1 - tail) / planes);
  }
}
