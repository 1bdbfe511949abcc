package dev.grantfree.receiver.greedy;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.Compressed;
import dev.grantfree.receiver.estimation.Decoupled;
import dev.grantfree.receiver.estimation.Posterior;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.SupportFit;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.unfolded.layers.Refitted;
import java.util.List;
import java.util.Set;

/**
 * Orthogonal matching pursuit, on all antennas at once and in its order-recursive form: it takes
 * the device that lowers the residual most, and stops when that one more likely was silent.
 */
public final class Omp implements Recovery {
  public static final DetectorFactory FACTORY =
      new Baseline(
          "omp",
          Set.of(DetectorFactory.REFIT, DetectorFactory.KERNEL),
          List.of(1),
          (asked, cell) ->
              () ->
                  Compressed.of(
                      cell.kernel(),
                      kernel ->
                          Refitted.of(
                              new Omp(kernel, cell.conditions()), kernel, asked.refitRounds())));

  // With more unknowns than this share of the equations, a fit mostly amplifies noise.
  private static final double LARGEST_SUPPORT_SHARE = 0.85;

  // Energies are found by subtraction, and have no digits left below this share of the first.
  private static final double LEAST_RESIDUAL_SHARE = 1e-6;

  private final Kernel kernel;
  private final Knowledge prior;
  private final Residuals residuals;
  private final Decoupled decoupled;
  private final SupportFit fit;
  private final SparseRows signal;

  private final float[] residual;
  private final float[] correlation;
  private final Pursuit pursuit;

  public Omp(Kernel kernel, Conditions conditions) {
    Uplink uplink = kernel.uplink();
    this.kernel = kernel;
    this.prior = new Knowledge(uplink, conditions);
    this.residuals = new Residuals(kernel);
    this.decoupled = new Decoupled(kernel);
    this.fit = new SupportFit(kernel, prior, residuals.multiplier());
    this.signal = new SparseRows(uplink.planes(), 0);

    this.residual = new float[uplink.planes() * uplink.pilotLength()];
    this.correlation = new float[uplink.planes() * uplink.columns()];
    this.pursuit = new Pursuit(kernel, residuals.multiplier(), correlation);
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    residuals.load(observation, residual, correlation);
    pursue();
    fit.fit(observation, signal);
    double energy = residuals.residual(signal, residual);
    residuals.correlate(signal, residual, correlation);
    decoupled.scoreFit(signal, correlation, residuals.variance(energy), estimate.scores());
    signal.writeTo(estimate.signal());
    estimate.finish(Status.RECOVERED, energy, residuals.work());
  }

  private void pursue() {
    signal.resize(0);
    pursuit.start();
    int symbols = kernel.uplink().pilotLength();
    double left = residuals.observedEnergy();
    while (signal.size() < LARGEST_SUPPORT_SHARE * symbols) {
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
          Posterior.evidence(
              explained / (variance * kernel.freedom()),
              prior.snr(best, pursuit.outside(best), variance),
              kernel.freedom());
      if (!(evidence + prior.logOdds(signal.size()) > 0)) {
        return;
      }
      pursuit.take(best, 1);
      signal.resize(signal.size() + 1);
      signal.devices()[signal.size() - 1] = best;
      left -= explained;
    }
  }
}
