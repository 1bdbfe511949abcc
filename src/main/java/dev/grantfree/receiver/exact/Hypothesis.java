package dev.grantfree.receiver.exact;

import dev.grantfree.core.Matrix;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.estimation.LogOdds;
import dev.grantfree.receiver.estimation.OwnActivities;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A guess of who sent, and with which delay. It gives each device's exact posterior odds if the
 * guess is right for all other devices. The channels are integrated out, at every access point.
 */
final class Hypothesis {
  /** Stands for the column of a device that does not send. */
  static final int SILENT = -1;

  private final ColumnLayout layout;
  private final List<ExactEvidence> points;
  private final double usualLogOdds;
  private final OwnActivities activities;
  private final int[] chosen;

  // The log-odds of each column, and for each device the number of changes when they were found.
  private final double[] logOdds;
  private final long[] foundAt;
  private long changes;
  private double logProbability;

  Hypothesis(ReceiverBelief belief) {
    this.layout = belief.layout();
    this.points =
        IntStream.range(0, belief.dimensions().points())
            .mapToObj(index -> new ExactEvidence(AccessPoint.servingAll(belief, index)))
            .toList();
    this.usualLogOdds = belief.logOdds(0);
    this.activities = new OwnActivities(belief);
    this.chosen = new int[layout.devices()];
    this.logOdds = new double[layout.columns()];
    this.foundAt = new long[layout.devices()];
  }

  /** Starts an observation, with these columns in use. */
  void start(Matrix observation, SlotPrior prior, int[] columns) {
    activities.follow(prior);
    points.forEach(point -> point.start(observation));
    Arrays.fill(chosen, SILENT);
    changes++;
    logProbability = 0;
    for (int column : columns) {
      choose(layout.deviceOf(column), column - column % layout.rank());
    }
  }

  /** The device's column, or {@link #SILENT}. */
  int chosen(int device) {
    return chosen[device];
  }

  void choose(int device, int column) {
    int old = chosen[device];
    if (column == old) {
      return;
    }
    logProbability += gain(device, column);
    for (ExactEvidence point : points) {
      for (int mode = 0; old != SILENT && mode < layout.rank(); mode++) {
        point.remove(old + mode);
      }
      for (int mode = 0; column != SILENT && mode < layout.rank(); mode++) {
        point.add(column + mode);
      }
    }
    chosen[device] = column;
    changes++;
  }

  /** The logarithm of the guess's posterior probability over that of an empty slot. */
  double logProbability() {
    return logProbability;
  }

  /** What choosing this column, or {@link #SILENT}, would add to the {@link #logProbability}. */
  double gain(int device, int column) {
    return logOdds(device, column) - logOdds(device, chosen[device]);
  }

  /** The posterior log-odds of the device using this column, against its being silent. */
  double logOdds(int device, int column) {
    if (column == SILENT) {
      return 0;
    }
    if (foundAt[device] != changes) {
      foundAt[device] = changes;
      for (int own = layout.firstColumn(device);
          own < layout.endColumn(device);
          own += layout.rank()) {
        logOdds[own] = usualLogOdds + activities.of(own);
        for (int i = 0; i < points.size(); i++) {
          ExactEvidence point = points.get(i);
          logOdds[own] +=
              chosen[device] == SILENT ? point.of(own) : point.inPlaceOf(chosen[device], own);
        }
      }
    }
    return logOdds[column];
  }

  /** The posterior log-odds that the device sent, with any delay. */
  double logOdds(int device) {
    double sum = logOdds(device, layout.firstColumn(device));
    for (int own = layout.firstColumn(device) + layout.rank();
        own < layout.endColumn(device);
        own += layout.rank()) {
      sum = LogOdds.ofEither(sum, logOdds[own]);
    }
    return sum;
  }

  int likeliestColumn(int device) {
    int best = layout.firstColumn(device);
    for (int own = best + layout.rank(); own < layout.endColumn(device); own += layout.rank()) {
      best = logOdds(device, own) > logOdds(device, best) ? own : best;
    }
    return best;
  }

  /** Adds {@code share} of the posterior mean of X, given this guess, to {@code signal}. */
  void addMeanTo(double share, Matrix signal) {
    points.forEach(point -> point.addMeanTo(share, signal));
  }

  double residualEnergy() {
    return points.stream().mapToDouble(ExactEvidence::residualEnergy).sum();
  }

  /** The multiply-adds so far, over all observations. */
  long work() {
    return points.stream().mapToLong(ExactEvidence::work).sum();
  }
}
