package dev.grantfree.receiver.amp;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.BernoulliGaussian;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.estimation.OwnActivities;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Shortlist;
import dev.grantfree.receiver.unfolded.layers.RefittedRecovery;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Approximate message passing with the MMSE denoiser, on whole rows.
 *
 * <p>With z = y − Ax + βz and v as in {@link DecoupledEstimate}, a row becomes xⱼ = π·w·vⱼ, where π
 * and w are the {@link BernoulliGaussian}'s probability and weight. The Onsager factor β is the sum
 * of the denoiser's mean derivatives, divided by m. The noise level comes from z, and the activity
 * rises above the believed one in a slot that shows more senders. Access points share only the
 * {@link ActivityPosterior}.
 *
 * <p>π is shifted to reach zero at {@link ActivityPosterior#NEGLIGIBLE}, which keeps x sparse and
 * the denoiser continuous. Where the cell is too small for the theory, steps are damped: from the
 * start if antennas are many, and further whenever z grows. A slot that blows up is redone in short
 * steps.
 */
public final class Amp implements Recovery {
  public static final Baseline FACTORY =
      Baseline.of(
              "amp",
              Set.of(
                  DetectorFactory.LAYERS,
                  DetectorFactory.STOP_EARLY,
                  DetectorFactory.KERNEL,
                  DetectorFactory.SERVING,
                  DetectorFactory.REFIT),
              List.of(1, 2, 4, 6, 12, 25, 50),
              CompressedRecovery.preparer(
                  (asked, belief) ->
                      RefittedRecovery.of(
                          new Amp(belief, asked.iterations(), asked.stopsEarly()),
                          belief,
                          asked.refitRounds())),
              Prior.values())
          .refittingAfter(3, 10, 30)
          .limitedIn(
              CellOutline::variesAtExtremeSnr,
              "above an SNR of 50 dB it can stall on the weak modes of a varying channel");

  // With several access points, pilots are short and the load is near its limit. With the theory's
  // β, weak silent devices then sustain each other's estimates; this factor on β halves the misses.
  private static final double ONSAGER_AMONG_POINTS = 1.35;

  // With fewer symbols than this per real dimension, one variance no longer describes the noise in
  // v.
  private static final int SYMBOLS_PER_PLANE = 8;

  // Iterations end when the energy of z changes by less than the first share. With stop-early the
  // second is enough, which costs about as many misses as the posterior layers' rule does.
  static final double CONVERGED = 1e-4;
  static final double SETTLED = 3e-3;

  private final ReceiverBelief belief;
  private final int iterations;
  private final boolean stopsEarly;

  private final int realDimensions;
  private final Multiplier multiplier = new Multiplier();
  private final ActivityPosterior posterior;
  private final AmpPoint[] points;
  private final Shortlist likely = new Shortlist();
  private final OwnActivities activities;

  public Amp(ReceiverBelief belief, int iterations, boolean stopsEarly) {
    this.stopsEarly = stopsEarly;
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.iterations = iterations;
    this.realDimensions = belief.realDimensions() / dimensions.points();
    this.posterior = new ActivityPosterior(belief);
    this.points =
        AccessPoint.allOf(belief).stream()
            .map(point -> new AmpPoint(point, multiplier))
            .toArray(AmpPoint[]::new);
    this.activities = new OwnActivities(belief);
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    long before = multiplier.multiplyAdds();
    double limit = NumericLimits.BLOWN_UP * Residuals.energy(observation.data());
    boolean crowded = SYMBOLS_PER_PLANE * realDimensions > observation.rows();
    double left = iterate(observation, decision, before, crowded ? AmpPoint.DAMPING : 1);
    Status status = left <= limit ? Status.RECOVERED : Status.REDONE;
    if (status == Status.REDONE) {
      left = iterate(observation, decision, before, AmpPoint.LEAST_SHARE);
    }
    long work = multiplier.multiplyAdds() - before;
    if (!(left <= limit)) {
      decision.fail(work);
      return;
    }
    score(decision.scores());
    if (points.length < belief.dimensions().points()) {
      Arrays.fill(decision.signal().data(), 0);
    }
    for (AmpPoint point : points) {
      point.accessPoint.write(point.signal, decision.signal());
    }
    decision.finish(status, left, work);
  }

  /** Returns ‖y − Ax‖² at the end. */
  private double iterate(Matrix observation, Decision decision, long workBefore, float firstShare) {
    posterior.reset(decision.prior());
    activities.follow(decision.prior());
    for (AmpPoint point : points) {
      point.start(observation, firstShare);
    }
    for (int iteration = 1; ; iteration++) {
      posterior.observeAll();
      for (AmpPoint point : points) {
        if (point.diverged()) {
          return Double.NaN;
        }
        point.report(posterior, 1);
      }
      posterior.combineColumns();
      posterior.step(1, 1, 1, 0);
      likely.renew(posterior.probabilities(), Integer.MAX_VALUE, ActivityPosterior.NEGLIGIBLE);
      double left = 0;
      boolean settled = true;
      double tolerance = stopsEarly && posterior.settled() ? SETTLED : CONVERGED;
      for (AmpPoint point : points) {
        left +=
            point.denoise(
                posterior,
                likely,
                ActivityPosterior.NEGLIGIBLE,
                points.length > 1 ? ONSAGER_AMONG_POINTS : 1);
        settled &= point.settled(tolerance);
      }
      if (iteration == iterations
          || settled
          || !decision
              .deadline()
              .allowsAnother(multiplier.multiplyAdds() - workBefore, iteration)) {
        return left;
      }
      for (AmpPoint point : points) {
        point.damp();
        point.advance();
      }
    }
  }

  /**
   * With one base station and one mode, a score is the energy of v, shifted by the device's own
   * prior activity.
   */
  private void score(float[] scores) {
    if (belief.dimensions().points() > 1 || belief.layout().rank() > 1) {
      posterior.score(1, 1, scores);
      return;
    }
    System.arraycopy(points[0].scores, 0, scores, 0, scores.length);
    activities.shift(scores, points[0].variance());
  }
}
