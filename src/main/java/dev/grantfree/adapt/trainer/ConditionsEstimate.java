package dev.grantfree.adapt.trainer;

import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.ReceivedPower;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.PhaseTransition;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.amp.PriorEstimator;
import java.util.List;
import java.util.Optional;

/**
 * A cell's activity, signal power and noise, as estimated from observations alone. No model in
 * service takes part, so the estimate does not suffer when they have broken down.
 *
 * @param senders the number of senders in all observations together
 * @param resolved false if interference hid the noise, whose believed value is then kept
 */
record ConditionsEstimate(Conditions conditions, double senders, boolean resolved) {
  private static final int MOST_STEPS = 40;
  private static final double SETTLED = 0.005;

  // The multiply-adds of one product with all observations. Large cells use fewer observations.
  private static final double PRODUCT_WORK = 1e8;
  private static final int FEWEST_OBSERVATIONS = 4;

  private static final double LEAST_UNDIVERGED_SHARE = 0.75;
  private static final double MOST_EXPLAINED = 0.8;
  private static final double SUSPECT_NOISE_SHARE = 0.25;
  private static final int STORM_OVER_MEDIAN = 4;
  private static final int STORM_SENDERS = 10;

  // A sender below this SNR, after correlation with its pilot, cannot be told from noise.
  private static final double LEAST_SNR = 4;

  /** Empty if the observations show no senders, or if AMP diverges, as it may on unusual pilots. */
  static Optional<ConditionsEstimate> of(
      ReceiverBelief belief, List<Matrix> seen, Progress progress) {
    Conditions believed = belief.conditions();
    Dimensions dimensions = belief.dimensions();
    ReceivedPower received = new ReceivedPower(belief);
    List<Matrix> observations = typical(seen, belief, received);
    double power = observations.stream().mapToDouble(received::of).average().orElse(0);
    if (power == 0) {
      return Optional.empty();
    }
    double load = Math.max(power - believed.noiseVariance(), power / 10) / received.meanGain();
    double senders = load / believed.signalPower();
    double guess = Math.max(1, Math.min(senders, 0.9 * PhaseTransition.senders(dimensions)));
    PriorEstimator estimator =
        new PriorEstimator(
            belief, observations, Math.min(0.5, guess / dimensions.devices()), load / guess);
    settle(estimator, progress);
    // If AMP has diverged on many observations, it is about to on others, and overcounts senders.
    if (estimator.undiverged() < LEAST_UNDIVERGED_SHARE * observations.size()) {
      return Optional.empty();
    }
    ConditionsEstimate estimate = read(estimator, belief, power);
    Conditions found = estimate.conditions();
    if (senders > dimensions.pilotLength() * Math.sqrt(dimensions.points())
        && found.noiseVariance()
            > Math.max(SUSPECT_NOISE_SHARE * power, 2 * believed.noiseVariance())) {
      // More senders than pilot symbols look like noise, and are a likelier cause than a rise in
      // noise.
      Conditions swamped = believed.withActivity(Math.min(1, senders / dimensions.devices()));
      return Optional.of(new ConditionsEstimate(swamped, senders * observations.size(), false));
    }
    double pilotGain = dimensions.pilotLength() * Math.sqrt(dimensions.planes());
    boolean heard =
        estimator.senders() >= 1
            && found.signalPower() * belief.gains().mean() * pilotGain
                >= LEAST_SNR * found.noiseVariance();
    return heard ? Optional.of(estimate) : Optional.empty();
  }

  private static ConditionsEstimate read(
      PriorEstimator estimator, ReceiverBelief belief, double power) {
    Conditions believed = belief.conditions();
    double[] noises = estimator.noiseVariances(MOST_EXPLAINED);
    boolean resolved = 3 * noises.length >= estimator.undiverged() * belief.dimensions().points();
    double noise = resolved ? median(noises) : believed.noiseVariance();
    if (Math.max(noise, believed.noiseVariance()) < NumericLimits.LEAST_NOISE * power) {
      noise = believed.noiseVariance();
    }
    return new ConditionsEstimate(
        believed.with(estimator.activity(), estimator.signalPower(), noise),
        estimator.senders(),
        resolved);
  }

  private static void settle(PriorEstimator estimator, Progress progress) {
    double lastActivity = 0;
    double lastNoise = 0;
    for (int step = 1; step <= MOST_STEPS; step++) {
      estimator.step();
      progress.stepped((double) step / MOST_STEPS, Double.NaN);
      double noise = median(estimator.noiseVariances(MOST_EXPLAINED));
      if (Math.abs(estimator.activity() - lastActivity) < SETTLED * lastActivity
          && Math.abs(noise - lastNoise) < SETTLED * noise) {
        return;
      }
      lastActivity = estimator.activity();
      lastNoise = noise;
    }
  }

  /** The latest observations, as many as the work allows, without those of a brief alarm storm. */
  static List<Matrix> typical(List<Matrix> seen, ReceiverBelief belief, ReceivedPower received) {
    double[] powers =
        seen.stream().mapToDouble(received::of).filter(Double::isFinite).sorted().toArray();
    if (powers.length == 0) {
      return List.of();
    }
    double storm =
        STORM_OVER_MEDIAN * median(powers)
            + STORM_SENDERS * belief.conditions().signalPower() * received.meanGain();
    List<Matrix> calm =
        seen.stream().filter(observation -> received.of(observation) <= storm).toList();
    int affordable =
        (int) Math.max(FEWEST_OBSERVATIONS, PRODUCT_WORK / belief.outline().sweepCost());
    return calm.subList(Math.max(0, calm.size() - affordable), calm.size());
  }

  /** Zero if there are none. */
  private static double median(double[] rising) {
    return rising.length == 0 ? 0 : rising[rising.length / 2];
  }
}
