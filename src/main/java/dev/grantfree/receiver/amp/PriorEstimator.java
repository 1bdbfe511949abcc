package dev.grantfree.receiver.amp;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.BernoulliGaussian;
import dev.grantfree.receiver.estimation.Shortlist;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Runs AMP on many observations in step, and fits their common Bernoulli-Gaussian prior after each
 * iteration (expectation-maximisation).
 *
 * <p>AMP sees each device as its true row plus Gaussian noise, of a variance that the residual
 * shows. That holds whether or not recovery succeeds, so the mixture of silent and sending rows can
 * be fitted even in a cell where nothing can be recovered. The steps are not damped, and small
 * probabilities are kept, as both would bias the fit.
 */
public final class PriorEstimator {

  // Smaller estimates would be subnormal floats, on which arithmetic is very slow.
  private static final float LEAST_PROBABILITY = 1e-7f;

  // The energy of AMP's residual over that of the observation.
  private static final double DIVERGED = 4;

  private final ReceiverBelief belief;
  private final ActivityPosterior posterior;
  private final Shortlist likely = new Shortlist();

  /** The access points of each observation on which AMP has not diverged. */
  private final List<List<AmpPoint>> observations = new ArrayList<>();

  private double activity;
  private double signalPower;
  private double senders;
  private double senderPowers;

  /** Starts from a guess of the activity and of the signal power. */
  public PriorEstimator(
      ReceiverBelief cell, List<Matrix> seen, double activity, double signalPower) {
    this.belief = cell.with(cell.gains(), new float[0]);
    this.posterior = new ActivityPosterior(belief);
    this.activity = activity;
    this.signalPower = signalPower;
    Multiplier multiplier = new Multiplier();
    List<AccessPoint> points =
        IntStream.range(0, belief.dimensions().points())
            .mapToObj(index -> AccessPoint.servingAll(belief, index))
            .toList();
    for (Matrix observation : seen) {
      List<AmpPoint> own = points.stream().map(point -> new AmpPoint(point, multiplier)).toList();
      own.forEach(point -> point.start(observation, 1));
      observations.add(own);
    }
  }

  public void step() {
    senders = 0;
    senderPowers = 0;
    observations.forEach(this::iterate);
    if (senders > 0) {
      activity =
          Math.min(
              senders / observations.size() / belief.dimensions().devices(), 1 - LEAST_PROBABILITY);
      signalPower = senderPowers / senders;
    }
    observations.removeIf(
        points -> !points.stream().allMatch(point -> point.residualIsWithin(DIVERGED)));
  }

  public double activity() {
    return activity;
  }

  public double signalPower() {
    return signalPower;
  }

  /** The expected number of senders in all observations together. */
  public double senders() {
    return senders;
  }

  /** The number of observations on which AMP has not diverged. */
  public int undiverged() {
    return observations.size();
  }

  /**
   * The noise variance that each access point and observation shows, rising. Those whose signal
   * takes {@code mostExplained} of the degrees of freedom are left out, as interference hides their
   * noise.
   */
  public double[] noiseVariances(double mostExplained) {
    return observations.stream()
        .flatMap(List::stream)
        .filter(point -> point.onsager < mostExplained)
        .mapToDouble(AmpPoint::noiseVariance)
        .sorted()
        .toArray();
  }

  /** One iteration of AMP, which adds to the sums that the prior is fitted to. */
  private void iterate(List<AmpPoint> points) {
    posterior.reset(SlotPrior.NONE);
    posterior.observeAll(Math.log(activity / (belief.layout().delays() - activity)));
    points.forEach(
        point -> point.report(posterior, signalPower / belief.conditions().signalPower()));
    posterior.step(1, 1, 1, 0);
    likely.renew(posterior.probabilities(), Integer.MAX_VALUE, LEAST_PROBABILITY);
    for (int k = 0; k < likely.size(); k++) {
      int column = likely.columns()[k];
      double powers = 0;
      double information = 0;
      for (AmpPoint point : points) {
        // An access point that hardly hears the device says little of its power.
        double weight = BernoulliGaussian.weight(point.snrs[column]);
        powers += weight * weight * (weight * point.scores[column] + 1) / (1 + point.snrs[column]);
        information += weight * weight;
      }
      if (information > 0) {
        senders += posterior.probabilities()[column];
        senderPowers += posterior.probabilities()[column] * signalPower * powers / information;
      }
    }
    for (AmpPoint point : points) {
      point.denoise(posterior, likely, 0, 1);
      point.advance();
    }
  }
}
