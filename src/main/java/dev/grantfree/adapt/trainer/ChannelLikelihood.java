package dev.grantfree.adapt.trainer;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.DoubleVector;
import dev.grantfree.radio.ChannelModes;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.ResourceGrid;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.LogOdds;
import dev.grantfree.receiver.modes.ModalRecovery;
import dev.grantfree.receiver.unfolded.posterior.PosteriorLayers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.function.Sinc;

/**
 * The likelihood of some observations, as a function of what the receiver may not have been told.
 *
 * <p>Each antenna's pilot is a draw from N(0, Σ), with Σ = power · S ⊙ R + noise · I. S is the sum
 * of aaᴴ over the devices, each times its gain and the probability that it sent, as posterior
 * layers find it. R is the covariance of a channel over the pilot: the one that was told, times
 * those of uniform frequency offsets and of an exponential delay profile. No model in service takes
 * part.
 */
final class ChannelLikelihood {
  private static final int LAYERS = 12;

  // The multiply-adds of one evaluation. Long pilots get fewer observations.
  private static final double MOST_WORK = 4e7;

  /**
   * @param offset the largest frequency offset, as a share of the symbol rate
   */
  record Parameters(double noise, double power, double offset, double delaySpread) {}

  /** The rows of [S Y] at one access point. */
  private record Heard(List<DoubleVector> rows) {}

  private final ResourceGrid grid;
  private final Dimensions dimensions;
  private final List<DoubleVector> told;
  private final List<Heard> heard = new ArrayList<>();
  private double senders;
  private int slots;

  /** {@code told} are the modes that the receiver knew at first. */
  ChannelLikelihood(
      ReceiverBelief belief, ChannelModes told, List<Matrix> observations, Progress progress) {
    this.grid = belief.propagation().grid();
    this.dimensions = belief.dimensions();
    int rows = dimensions.pilotLength();
    this.told = zeros(rows);
    Matrix shapes = told.overPilot(rows, told.count());
    IntStream.range(0, told.count()).forEach(mode -> addOuter(1, shapes, mode, this.told));
    Recovery layers =
        ModalRecovery.of(
            belief,
            Math.max(1, belief.outline().usefulRank()),
            ideal -> PosteriorLayers.untrained(ideal, LAYERS));
    Decision decision = new Decision(dimensions);
    double affordable =
        MOST_WORK / (2.0 * rows * rows * (rows * dimensions.points() + dimensions.antennas()));
    for (Matrix observation :
        observations.subList(
            (int) Math.max(0, observations.size() - 1 - affordable), observations.size())) {
      layers.recover(observation, decision);
      if (decision.status() != Decision.Status.FAILED) {
        add(belief, observation, decision);
      }
      progress.stepped(0, Double.NaN);
    }
  }

  /** The expected number in all observations together. */
  double senders() {
    return senders;
  }

  int slots() {
    return slots;
  }

  /** In nats, up to a constant. */
  double at(Parameters given) {
    int size = dimensions.pilotLength();
    List<DoubleVector> covariance = covariance(given);
    double sum = 0;
    for (Heard one : heard) {
      List<DoubleVector> rows = one.rows.stream().map(row -> row.resized(row.re().length)).toList();
      for (int i = 0; i < size; i++) {
        DoubleVector row = rows.get(i);
        DoubleVector factor = covariance.get(i);
        for (int j = i; j < size; j++) {
          row.set(
              j,
              row.re()[j] * factor.re()[j] - row.im()[j] * factor.im()[j],
              row.re()[j] * factor.im()[j] + row.im()[j] * factor.re()[j]);
        }
        row.re()[i] += given.noise;
      }
      double logDeterminant = DoubleVector.whiten(rows);
      sum -=
          (rows.get(0).re().length - size) * logDeterminant + DoubleVector.energyFrom(size, rows);
    }
    return Double.isFinite(sum) ? sum * dimensions.parts() / 2 : -Double.MAX_VALUE;
  }

  /** The rows of power · R, from the diagonal on. */
  private List<DoubleVector> covariance(Parameters given) {
    List<DoubleVector> rows = zeros(told.size());
    Sinc sinc = new Sinc(true);
    for (int i = 0; i < rows.size(); i++) {
      for (int j = i; j < rows.size(); j++) {
        double turn =
            2
                * Math.PI
                * (grid.subcarrier(i) - grid.subcarrier(j))
                * grid.spacingHz()
                * given.delaySpread;
        double scale =
            given.power
                * sinc.value(2 * given.offset * (grid.symbol(i) - grid.symbol(j)))
                / (1 + turn * turn);
        double real = told.get(i).re()[j];
        double imaginary = told.get(i).im()[j];
        rows.get(i).set(j, scale * (real + imaginary * turn), scale * (imaginary - real * turn));
      }
    }
    return rows;
  }

  private void add(ReceiverBelief belief, Matrix observation, Decision decision) {
    int size = dimensions.pilotLength();
    int antennas = dimensions.antennas() / dimensions.points();
    double prior = belief.logOdds(0);
    double[] probabilities = new double[dimensions.devices()];
    Arrays.setAll(
        probabilities,
        device -> 1 / (1 + Math.exp(-prior - LogOdds.ofScore(decision.deviceScores()[device]))));
    senders += Arrays.stream(probabilities).sum();
    slots++;
    float gain = ModalRecovery.gainOf(belief);
    for (int point = 0; point < dimensions.points(); point++) {
      List<DoubleVector> rows = zeros(size);
      for (int device = 0; device < probabilities.length; device++) {
        if (probabilities[device] > ActivityPosterior.NEGLIGIBLE) {
          addOuter(
              probabilities[device] * belief.gains().at(point)[device],
              belief.pilots(),
              decision.bestColumn(device),
              rows);
        }
      }
      List<DoubleVector> both = rows.stream().map(row -> row.resized(size + antennas)).toList();
      for (int i = 0; i < size * antennas; i++) {
        int antenna = point * antennas + i / size;
        both.get(i % size)
            .set(
                size + i / size,
                gain * observation.real(i % size, antenna),
                gain * observation.imaginary(i % size, antenna));
      }
      heard.add(new Heard(both));
    }
  }

  private List<DoubleVector> zeros(int size) {
    return Stream.generate(() -> new DoubleVector(size, dimensions.complex())).limit(size).toList();
  }

  /** Adds weight · aaᴴ to the rows of a matrix, for a column a of {@code source}. */
  private static void addOuter(
      double weight, Dictionary source, int column, List<DoubleVector> rows) {
    DoubleVector conjugate = DoubleVector.ofColumn(source, column);
    Arrays.setAll(conjugate.im(), i -> -conjugate.im()[i]);
    for (int i = 0; i < rows.size(); i++) {
      rows.get(i).add(weight * conjugate.re()[i], -weight * conjugate.im()[i], conjugate);
    }
  }
}
