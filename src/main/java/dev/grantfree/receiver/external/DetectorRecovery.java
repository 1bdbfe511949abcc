package dev.grantfree.receiver.external;

import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.estimation.Residuals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Turns the answers of a user's detector into decisions, whose scores are {@link ScoreRanks}. */
public final class DetectorRecovery implements Recovery {
  private final OwnDetector detector;
  private final ScoreRanks ranks;
  private final ReceiverBelief belief;
  private final Multiplier multiplier = new Multiplier();
  private final List<double[]> givenScores = new ArrayList<>();

  private long lastSlot = -1;

  DetectorRecovery(OwnDetector detector, ScoreRanks ranks, ReceiverBelief belief) {
    this.detector = detector;
    this.ranks = ranks;
    this.belief = belief;
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    recoverAll(List.of(observation), List.of(decision));
  }

  @Override
  public void recoverAll(List<Matrix> observations, List<Decision> decisions) {
    givenScores.clear();
    for (int i = 0; i < observations.size(); i++) {
      long given = decisions.get(i).prior().slot();
      long slot = given == SlotPrior.UNNUMBERED ? lastSlot + 1 : given;
      boolean first = belief.traffic().stateful() && (lastSlot < 0 || slot <= lastSlot);
      lastSlot = slot;
      OwnDetector.DetectorOutput answer = detector.detect(observations.get(i), slot, first);
      givenScores.add(answer.scores());
      decide(answer, observations.get(i), decisions.get(i));
    }
  }

  /** Gives the last batch's decisions the detector's own scores, once its devices are detected. */
  public void restoreScores(List<Decision> decisions) {
    for (int i = 0; i < givenScores.size(); i++) {
      double[] given = givenScores.get(i);
      for (int k = 0; k < given.length; k++) {
        decisions.get(i).scores()[k] =
            (float) Math.max(-Float.MAX_VALUE, Math.min(given[k], Float.MAX_VALUE));
      }
    }
  }

  private void decide(OwnDetector.DetectorOutput answer, Matrix observation, Decision decision) {
    ColumnLayout layout = belief.layout();
    double[] scores = answer.scores();
    Optional<Matrix> signal = answer.signal().map(given -> copy(given, decision.signal()));
    Arrays.fill(decision.scores(), 0);
    for (int device = 0; device < layout.devices(); device++) {
      int best = answer.bestScore(device, layout);
      int column =
          scores.length == layout.columns() ? best : strongestColumn(device, observation, signal);
      decision.scores()[column] = ranks.level(scores[best]);
    }
    long work =
        answer.work().orElse(LinearMap.of(belief.pilots()).work() * belief.dimensions().antennas());
    if (signal.isPresent()) {
      decision.finish(Decision.Status.RECOVERED, residual(observation, signal.get()), work);
    } else {
      decision.finishDetection(observation.energy(), work);
    }
    if (answer.work().isEmpty()) {
      decision.markWorkUnknown();
    }
  }

  /**
   * Estimates the delay of a device that has one score: from the detector's X, or else by a matched
   * filter.
   */
  private int strongestColumn(int device, Matrix observation, Optional<Matrix> signal) {
    float[] row = new float[observation.planes()];
    ToDoubleFunction<Integer> matched =
        column -> {
          multiplier.adjointRow(
              LinearMap.of(belief.pilots()), column, observation.data(), 0, row.length, row, 0);
          return Residuals.energy(row);
        };
    return belief
        .layout()
        .columnsOf(device)
        .boxed()
        .max(Comparator.comparingDouble(signal.isPresent() ? signal.get()::rowEnergy : matched))
        .orElseThrow();
  }

  private static Matrix copy(NumericArray given, Matrix signal) {
    for (int i = 0; i < given.size(); i++) {
      signal.set(i % signal.rows(), i / signal.rows(), given.real()[i], given.imaginaryAt(i));
    }
    return signal;
  }

  private double residual(Matrix observation, Matrix signal) {
    float[] heard = observation.data();
    float[] explained = new float[heard.length];
    multiplier.multiply(
        LinearMap.of(belief.pilots()), signal.data(), 0, signal.planes(), explained, 0);
    double energy = 0;
    for (int i = 0; i < heard.length; i++) {
      energy += Math.pow(heard[i] - explained[i], 2);
    }
    return energy;
  }
}
