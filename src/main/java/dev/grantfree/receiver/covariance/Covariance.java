package dev.grantfree.receiver.covariance;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.estimation.LogOdds;
import dev.grantfree.receiver.estimation.OwnActivities;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Shortlist;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Covariance-based maximum likelihood (Fengler, Haghighatshoar, Jung and Caire). It estimates each
 * device's received power γ and no channel, so it can find more senders than there are symbols.
 *
 * <p>An access point's antennas are draws from N(0, Σ) with Σ = AΓAᴴ + σ²I. Coordinate descent
 * gives one device after another the γ of the highest {@link Likelihood}, between zero and its
 * known power, and all access points' Σ⁻¹ follow by a rank-one update. A round first finds how much
 * every device could raise the likelihood, by matrix products, and visits only the best. A device
 * with several delays is first removed, and then added at its likeliest delay.
 *
 * <p>The score is a device's last unconstrained γ, divided by its known power. Where gains differ,
 * that would favour the faintest devices, so there, and where activities differ, the score rises
 * with the posterior odds of the known power against zero.
 */
public final class Covariance implements Recovery {
  public static final Baseline FACTORY =
      Baseline.of(
              "covariance",
              Set.of(DetectorFactory.LAYERS, DetectorFactory.SERVING),
              List.of(1, 2, 3, 6, 10),
              CompressedRecovery.preparer(
                  (asked, belief) -> new Covariance(belief, asked.iterations())),
              Prior.values())
          .limitedIn(
              cell ->
                  cell.dimensions().planes() == 1
                      && cell.snr() > 10 * InverseCovariance.HIGHEST_SNR,
              "it takes the SNR to be at most 20 dB, and so misses the deep fades of one real antenna");

  // In nats. A smaller gain in likelihood moves γ by much less than its standard error.
  private static final float LEAST_IMPROVEMENT = 0.02f;
  private static final float RESCORED_IMPROVEMENT = 1;
  private static final double VISITS_A_SENDER = 2;
  private static final int MOST_REMOVAL_STEPS = 5;
  // Visiting this share of the devices costs about as much as screening them all.
  private static final double LEAST_VISITED = 0.2;

  private final ReceiverBelief belief;
  private final ColumnLayout layout;
  private final int rounds;
  private final int mostVisits;
  private final double complexAntennas;
  private final boolean devicesAreAlike;
  private final Multiplier multiplier = new Multiplier();
  private final InverseCovariance[] points;
  private final Likelihood likelihood;
  private final OwnActivities priors;
  private final Shortlist visits = new Shortlist();
  private final long[] order;
  private final float[] activities;
  private final float[] improvements;
  private final float[] pilot;

  public Covariance(ReceiverBelief belief, int rounds) {
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.layout = dimensions.layout();
    this.rounds = rounds;
    this.mostVisits =
        (int)
            Math.max(
                dimensions.pilotLength(),
                Math.max(LEAST_VISITED, VISITS_A_SENDER * belief.conditions().activity())
                    * dimensions.devices());
    this.complexAntennas = belief.realDimensions() / 2.0 / dimensions.points();
    this.devicesAreAlike =
        belief.gains().spread() == 1
            && belief.relativeActivity().length == 0
            && !belief.traffic().remembered();
    this.priors = new OwnActivities(belief);
    CovarianceFactor factor =
        new CovarianceFactor(dimensions.pilotLength(), dimensions.complex(), multiplier);
    this.points =
        AccessPoint.allOf(belief).stream()
            .map(point -> new InverseCovariance(point, dimensions, factor, multiplier))
            .toArray(InverseCovariance[]::new);
    this.likelihood = new Likelihood(points.length * layout.rank());
    this.order = new long[dimensions.devices()];
    this.activities = new float[dimensions.columns()];
    this.improvements = new float[dimensions.devices()];
    this.pilot = new float[dimensions.parts() * dimensions.pilotLength()];
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    long workBefore = multiplier.multiplyAdds();
    double energy = Residuals.energy(observation.data());
    Arrays.fill(decision.scores(), 0);
    if (!Double.isFinite(energy)) {
      decision.fail(0);
      return;
    }
    priors.follow(decision.prior());
    Arrays.fill(activities, 0);
    for (InverseCovariance point : points) {
      point.start(observation);
    }
    int count = energy > 0 ? 1 : 0;
    for (int round = 0; round < rounds && count > 0; round++) {
      count = screen(decision.scores());
      for (int k = count - 1; k >= 0; k--) {
        visit((int) order[k], decision.scores());
      }
    }
    // Devices that were not visited still have their scores from before the round, which may be far
    // too high.
    if (count == mostVisits && improvements[(int) order[0]] > RESCORED_IMPROVEMENT) {
      screen(decision.scores());
    }
    decision.finishDetection(energy, multiplier.multiplyAdds() - workBefore);
  }

  /**
   * Scores all devices, sorts those worth a visit into {@link #order}, and returns their number.
   */
  private int screen(float[] scores) {
    for (InverseCovariance point : points) {
      point.renew(activities);
    }
    Arrays.fill(improvements, 0);
    for (int column = 0; column < activities.length; column += layout.rank()) {
      int device = layout.deviceOf(column);
      gather(column);
      double best = likelihood.best();
      scores[column] = usesAnother(device, column) ? 0 : score(column, best);
      improvements[device] =
          Math.max(improvements[device], (float) (complexAntennas * likelihood.improvement(best)));
    }
    visits.renew(improvements, mostVisits, LEAST_IMPROVEMENT);
    for (int k = 0; k < visits.size(); k++) {
      int device = visits.columns()[k];
      order[k] = (long) Float.floatToRawIntBits(improvements[device]) << Integer.SIZE | device;
    }
    Arrays.sort(order, 0, visits.size());
    return visits.size();
  }

  private boolean usesAnother(int device, int column) {
    for (int other = layout.firstColumn(device);
        other < layout.endColumn(device);
        other += layout.rank()) {
      if (other != column && activities[other] > 0) {
        return true;
      }
    }
    return false;
  }

  private void visit(int device, float[] scores) {
    int column = layout.hasDelays() ? likeliestColumn(device, scores) : layout.firstColumn(device);
    select(column);
    double best = likelihood.best();
    scores[column] = score(column, best);
    moveTo(column, best);
  }

  private float score(int column, double best) {
    return devicesAreAlike
        ? (float) best
        : LogOdds.score(
            complexAntennas * (likelihood.improvement(1) - likelihood.improvement(0))
                + priors.of(column));
  }

  /** Removes the device from every Σ, clears its scores, and returns its likeliest column. */
  private int likeliestColumn(int device, float[] scores) {
    int first = layout.firstColumn(device);
    int end = layout.endColumn(device);
    for (int column = first; column < end; column += layout.rank()) {
      scores[column] = 0;
      // One update removes only part of a very strong device.
      for (int step = 0; step < MOST_REMOVAL_STEPS && activities[column] > 0; step++) {
        select(column);
        moveTo(column, 0);
      }
    }
    int likeliest = first;
    double most = 0;
    for (int column = first; column < end; column += layout.rank()) {
      select(column);
      double improvement = likelihood.improvement(likelihood.best());
      if (improvement > most) {
        likeliest = column;
        most = improvement;
      }
    }
    return likeliest;
  }

  /** Finds the likelihood along a column and its other modes, which are nearly orthogonal to it. */
  private void select(int column) {
    for (int mode = 0; mode < layout.rank(); mode++) {
      turnTo(column + mode);
    }
    gather(column);
  }

  private void turnTo(int column) {
    belief.pilots().writeColumn(column, pilot, 0);
    for (InverseCovariance point : points) {
      point.select(column, pilot);
    }
  }

  private void gather(int column) {
    likelihood.start(activities[column]);
    for (InverseCovariance point : points) {
      for (int mode = 0; mode < layout.rank(); mode++) {
        point.report(column + mode, likelihood);
      }
    }
  }

  /** Sets the activity of the column that was last selected, and of its other modes. */
  private void moveTo(int column, double wanted) {
    float activity = (float) likelihood.within(wanted);
    double change = activity - activities[column];
    int last = column + layout.rank() - 1;
    for (int own = last; change != 0 && own >= column; own--) {
      if (own < last) {
        turnTo(own);
      }
      activities[own] = activity;
      for (InverseCovariance point : points) {
        point.add(own, change);
      }
    }
  }
}
