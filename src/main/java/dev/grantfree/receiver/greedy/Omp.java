package dev.grantfree.receiver.greedy;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.BernoulliGaussian;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.estimation.DecoupledEstimate;
import dev.grantfree.receiver.estimation.OwnActivities;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.SupportFit;
import dev.grantfree.receiver.unfolded.layers.RefittedRecovery;
import java.util.List;
import java.util.Set;

/**
 * Orthogonal matching pursuit, on all antennas at once and in its order-recursive form: it takes
 * the device that lowers the residual most, and stops when that device is more likely silent than
 * not.
 */
public final class Omp implements Recovery {
  public static final Baseline FACTORY =
      Baseline.of(
          "omp",
          Set.of(DetectorFactory.REFIT, DetectorFactory.KERNEL),
          List.of(1),
          CompressedRecovery.preparer(
              (asked, belief) -> RefittedRecovery.of(new Omp(belief), belief, asked.refitRounds())),
          Prior.ACTIVITY);

  // The residual's energy is found by subtraction, and has no valid digits below this share of
  // ‖y‖².
  private static final double LEAST_RESIDUAL_SHARE = 1e-6;

  private final ReceiverBelief belief;
  private final Residuals residuals;
  private final DecoupledEstimate decoupled;
  private final SupportFit fit;
  private final SparseRows signal;

  private final float[] residual;
  private final float[] correlation;
  private final Pursuit pursuit;
  private final OwnActivities activities;

  public Omp(ReceiverBelief belief) {
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.residuals = new Residuals(belief);
    this.activities = new OwnActivities(belief);
    this.decoupled = new DecoupledEstimate(belief);
    this.fit = new SupportFit(belief, residuals.multiplier());
    this.signal = new SparseRows(dimensions.planes(), 0);

    this.residual = new float[dimensions.planes() * dimensions.pilotLength()];
    this.correlation = new float[dimensions.planes() * dimensions.columns()];
    this.pursuit = new Pursuit(belief, residuals.multiplier(), correlation);
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    residuals.load(observation, residual, correlation);
    activities.follow(decision.prior());
    pursue();
    fit.fit(observation, signal);
    double energy = residuals.residual(signal, residual);
    residuals.correlate(signal, residual, correlation);
    decoupled.scoreFit(signal, correlation, residuals.variance(energy), decision);
    signal.writeTo(decision.signal());
    decision.finish(Status.RECOVERED, energy, residuals.work());
  }

  private void pursue() {
    signal.resize(0);
    pursuit.start();
    int symbols = belief.dimensions().pilotLength();
    double left = residuals.observedEnergy();
    while (signal.size() < NumericLimits.LARGEST_SUPPORT_SHARE * symbols) {
      int best = pursuit.strongest();
      if (best < 0) {
        return;
      }
      double explained = pursuit.explained(best);
      // What would be left without this device: noise, and the senders not yet found.
      double others = Math.max(left - explained, LEAST_RESIDUAL_SHARE * residuals.observedEnergy());
      double variance =
          residuals.variance(others) * symbols / Math.max(symbols - signal.size() - 1, 1);
      double evidence =
          BernoulliGaussian.evidence(
              explained / (variance * belief.realDimensions()),
              belief.snr(best, pursuit.outside(best), variance),
              belief.realDimensions());
      if (!(evidence + belief.logOdds(signal.size()) + activities.of(best) > 0)) {
        return;
      }
      pursuit.take(best, 1);
      signal.resize(signal.size() + 1);
      signal.columns()[signal.size() - 1] = best;
      left -= explained;
    }
  }
}
