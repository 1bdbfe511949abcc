package dev.grantfree.receiver.covariance;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.kernel.AccessPoint;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * Covariance-based maximum likelihood (Fengler, Haghighatshoar, Jung and Caire). It estimates each
 * device's received power γ and no channel, so it can find more senders than there are symbols.
 *
 * <p>An access point's antennas are draws from N(0, Σ) with Σ = AΓAᴴ + σ²I. Coordinate descent
 * visits the devices in random order. It gives each the γ of the highest {@link Likelihood},
 * between zero and its known power, and all points' Σ⁻¹ follow by a rank-one update. A device with
 * several delays is first taken out, and then put in at its likeliest. The score is the γ that the
 * last visit asked for, over the known power.
 */
public final class Covariance implements Recovery {
  public static final DetectorFactory FACTORY =
      new Baseline(
              "covariance",
              Set.of(DetectorFactory.LAYERS, DetectorFactory.SERVING),
              List.of(3, 10),
              (asked, cell) ->
                  () -> new Covariance(cell.kernel(), cell.conditions(), asked.layers()))
          .using(Prior.POINT_GAINS, Prior.ONE_DELAY);

  private static final int ORDERS = 8;
  // The descent crawls where there is next to no noise, so the weakest device is taken to have at
  // most this SNR per symbol.
  private static final double HIGHEST_SNR = 100;
  // What floats can follow: the least noise as a share of the power received.
  private static final double LEAST_NOISE_SHARE = 1e-6;

  /** {@code powers} has one for each of the cell's columns, which is zero if it is not served. */
  private record Listener(
      AccessPoint point, float[] powers, double noise, Matrix heard, InverseCovariance inverse) {}

  private final Uplink uplink;
  private final int rounds;
  private final int[][] orders;
  private final Multiplier multiplier = new Multiplier();
  private final Listener[] listeners;
  private final Likelihood likelihood;
  private final float[] activities;
  private final float[] pilot;

  public Covariance(Kernel kernel, Conditions conditions, int rounds) {
    this.uplink = kernel.uplink();
    this.rounds = rounds;
    this.orders = new int[ORDERS][];
    Arrays.setAll(
        orders,
        i ->
            new PermutationSampler(Rng.of(i, "order"), uplink.devices(), uplink.devices())
                .sample());
    this.listeners =
        kernel.points().stream().map(point -> listener(point, conditions)).toArray(Listener[]::new);
    this.likelihood = new Likelihood(listeners.length);
    this.activities = new float[uplink.columns()];
    this.pilot = new float[uplink.pilots().parts() * uplink.pilotLength()];
  }

  private Listener listener(AccessPoint point, Conditions conditions) {
    Knowledge known = point.knowledge(conditions);
    float[] powers = new float[uplink.columns()];
    double weakest = Double.POSITIVE_INFINITY;
    for (int own = 0; own < point.columns().length; own++) {
      powers[point.columns()[own]] = (float) known.power(own);
      weakest = Math.min(weakest, known.power(own));
    }
    double noise = Math.max(known.conditions().noiseVariance(), weakest / HIGHEST_SNR);
    return new Listener(
        point,
        powers,
        noise,
        point.newObservation(),
        new InverseCovariance(known.uplink(), multiplier));
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    long workBefore = work();
    double energy = Residuals.energy(observation.data());
    Arrays.fill(estimate.scores(), 0);
    if (!Double.isFinite(energy)) {
      estimate.fail(0);
      return;
    }
    if (energy > 0) {
      start(observation);
      for (int round = 0; round < rounds; round++) {
        for (int device : orders[round % ORDERS]) {
          visit(device, estimate.scores());
        }
      }
    }
    estimate.finishDetection(energy, work() - workBefore);
  }

  private void start(Matrix observation) {
    Arrays.fill(activities, 0);
    for (Listener listener : listeners) {
      Matrix heard = listener.heard;
      listener.point.hear(observation, heard);
      double received = Residuals.energy(heard.data()) / heard.rows() / heard.columns();
      listener.inverse.start(heard, Math.max(listener.noise, LEAST_NOISE_SHARE * received));
    }
  }

  private void visit(int device, float[] scores) {
    int column = uplink.delays() == 1 ? device : likeliestColumn(device, scores);
    turnTo(column);
    scores[column] = (float) likelihood.best();
    moveTo(column, scores[column]);
  }

  /** Takes the device out of every Σ, and clears its scores. */
  private int likeliestColumn(int device, float[] scores) {
    int first = device * uplink.delays();
    int end = first + uplink.delays();
    for (int column = first; column < end; column++) {
      scores[column] = 0;
      if (activities[column] > 0) {
        turnTo(column);
        moveTo(column, 0);
      }
    }
    int likeliest = first;
    double most = 0;
    for (int column = first; column < end; column++) {
      turnTo(column);
      double gain = likelihood.gain(likelihood.best());
      if (gain > most) {
        likeliest = column;
        most = gain;
      }
    }
    return likeliest;
  }

  private void turnTo(int column) {
    uplink.pilots().writeColumn(column, pilot, 0);
    likelihood.start(activities[column]);
    for (Listener listener : listeners) {
      double power = listener.powers[column];
      if (power > 0) {
        likelihood.addPoint(
            power * listener.inverse.turnTo(pilot), power * listener.inverse.power());
      }
    }
  }

  /** For the column that was last turned to. */
  private void moveTo(int column, double wanted) {
    float activity = (float) likelihood.within(wanted);
    double change = activity - activities[column];
    activities[column] = activity;
    for (int i = 0; change != 0 && i < listeners.length; i++) {
      if (listeners[i].powers[column] > 0) {
        listeners[i].inverse.add(change * listeners[i].powers[column]);
      }
    }
  }

  private long work() {
    long work = multiplier.multiplyAdds();
    for (Listener listener : listeners) {
      work += listener.inverse.work();
    }
    return work;
  }
}
