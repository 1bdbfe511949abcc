package dev.grantfree.receiver.unfolded.training;

import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.PosteriorConstants;
import java.util.List;
import java.util.Objects;

/**
 * The cross-entropy between who sent and the probabilities after one posterior layer, and its
 * gradient by the layer's four constants. See {@code ActivityPosterior} for the formula.
 *
 * <p>The parameters are logit η, log weight, offset, and log λ times √(realDimensions/2). That root
 * is the standard deviation of a silent device's fit, so all four parameters have effects of
 * similar size.
 */
final class LayerLoss {
  static final int PARAMETERS = 4;

  // A floor on each likelihood, so that no single device dominates the loss.
  private static final double LEAST_LIKELIHOOD = 1e-4;

  /** One device in one slot, before the layer's step. */
  record Sample(
      double fit, double penalty, double priorLogOdds, double probability, boolean sent) {}

  private final Sample[] samples;
  private final double spread;

  LayerLoss(List<Sample> samples, int realDimensions) {
    this.samples = samples.toArray(Sample[]::new);
    this.spread = Math.sqrt(realDimensions / 2.0);
  }

  double[] parametersOf(Model model, int layer) {
    PosteriorConstants constants = Objects.requireNonNull(model.posterior());
    double eta = model.eta()[layer];
    return new double[] {
      Math.log(eta / (1 - eta)),
      Math.log(constants.weight()[layer]),
      constants.offset()[layer],
      spread * Math.log(model.lambda()[layer])
    };
  }

  void setLayer(Model model, int layer, double[] parameters) {
    PosteriorConstants constants = Objects.requireNonNull(model.posterior());
    model.eta()[layer] = sigmoid(parameters[0]);
    constants.weight()[layer] = Math.exp(parameters[1]);
    constants.offset()[layer] = parameters[2];
    model.lambda()[layer] = Math.exp(parameters[3] / spread);
  }

  /** The gradient of −Σ log(likelihood). */
  double[] gradient(double[] parameters) {
    double eta = sigmoid(parameters[0]);
    double weight = Math.exp(parameters[1]);
    double inverseLambda = Math.exp(-parameters[3] / spread);
    double[] gradient = new double[PARAMETERS];
    for (Sample sample : samples) {
      double evidence = weight * (sample.fit * inverseLambda - sample.penalty);
      double fresh = sigmoid(evidence + parameters[2] + sample.priorLogOdds);
      double probability = sample.probability + eta * (fresh - sample.probability);
      double byProbability =
          sample.sent
              ? -1 / (LEAST_LIKELIHOOD + probability)
              : 1 / (LEAST_LIKELIHOOD + 1 - probability);
      double byLogOdds = byProbability * eta * fresh * (1 - fresh);
      gradient[0] += byProbability * (fresh - sample.probability) * eta * (1 - eta);
      gradient[1] += byLogOdds * evidence;
      gradient[2] += byLogOdds;
      gradient[3] -= byLogOdds * weight * sample.fit * inverseLambda / spread;
    }
    return gradient;
  }

  private static double sigmoid(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }
}
