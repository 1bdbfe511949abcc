package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Cholesky;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Removes the bias of shrinking: least squares on the devices found, then rounds that add and drop
 * devices and fit again, until the set stops changing.
 *
 * <p>Each fit has the ridge of a linear MMSE estimate, noise power over signal power, both taken
 * from the fit before. It vanishes in a clean cell, and steadies a noisy or crowded one.
 */
final class Refit {

  private final ReceiverBelief belief;
  private final int realDimensions;
  private final Layers layers;
  private final SupportSelector selector;
  private final Multiplier multiplier = new Multiplier();
  private final Cholesky cholesky;
  private final int largestSupport;
  private final List<Iterate> unsettled = new ArrayList<>();

  Refit(ReceiverBelief belief, Layers layers) {
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.realDimensions = belief.realDimensions();
    this.layers = layers;
    this.selector = new SupportSelector(belief);
    this.cholesky = new Cholesky(dimensions.complex(), multiplier);
    this.largestSupport = (int) (NumericLimits.LARGEST_SUPPORT_SHARE * dimensions.pilotLength());
  }

  /** Refits the group's signals, and replaces the scores in {@code decisions}. */
  void run(List<Iterate> group, int rounds, List<Decision> decisions, int firstDecision) {
    unsettled.clear();
    for (int i = 0; i < group.size(); i++) {
      Iterate iterate = group.get(i);
      if (iterate.observationEnergy > 0) {
        double noise = noise(iterate, 0);
        selector.dropFaint(iterate.signal, noise);
        double ridge = noise / signalPower(iterate.signal);
        fit(iterate, decisions.get(firstDecision + iterate.observation).scores(), ridge);
        unsettled.add(iterate);
      }
    }
    for (int round = 0; round < rounds && !unsettled.isEmpty(); round++) {
      layers.ofRefit(round).correlate(unsettled, layers.correlations());
      for (int i = unsettled.size() - 1; i >= 0; i--) {
        Iterate iterate = unsettled.get(i);
        if (!revise(iterate, decisions.get(firstDecision + iterate.observation))) {
          unsettled.remove(i);
        }
      }
    }
  }

  /** Returns false, and leaves the signal alone, if another fit would change nothing. */
  private boolean revise(Iterate iterate, Decision decision) {
    float[] scores = decision.scores();
    double noise = noise(iterate, iterate.signal.size());
    selector.score(iterate, layers.correlations(), noise, decision);
    // The ridge's bias inflates the residual, and scores reflect only the unfitted share of a
    // device's power. Without this correction, a crowded slot's ridge would stay high for many
    // rounds.
    double unfitted = 1 - (double) iterate.signal.size() / belief.dimensions().pilotLength();
    double ridge = unfitted * unfitted / selector.select(iterate, noise, scores);
    SparseRows next = iterate.signal;
    SparseRows last = iterate.previous;
    if (Arrays.equals(next.columns(), 0, next.size(), last.columns(), 0, last.size())
        && (next.size() == 0 || selector.biasIsNegligible(iterate.ridge, ridge))) {
      iterate.advance();
      return false;
    }
    fit(iterate, scores, ridge);
    return true;
  }

  private void fit(Iterate iterate, float[] scores, double ridge) {
    iterate.ridge = ridge;
    SparseRows signal = iterate.signal;
    SupportSelector.keepStrongest(signal, scores, largestSupport);
    long before = multiplier.multiplyAdds();
    layers.exact().normalEquations(iterate, cholesky);
    for (int k = 0; k < signal.size(); k++) {
      cholesky.add(k, k, 0, (float) (ridge / belief.gain(signal.columns()[k])));
    }
    cholesky.factor();
    cholesky.solve(signal);
    iterate.work += multiplier.multiplyAdds() - before;
  }

  /** The variance of one real number of X, at unit gain. */
  private double signalPower(SparseRows signal) {
    double sum = 0;
    for (int k = 0; k < signal.size(); k++) {
      sum += signal.rowEnergy(k) / belief.gain(signal.columns()[k]);
    }
    return sum / ((double) signal.size() * realDimensions);
  }

  /** The variance of one real number of W, from a residual after {@code fitted} unknowns. */
  private double noise(Iterate iterate, int fitted) {
    double energy =
        Math.max(
            iterate.residualEnergy,
            NumericLimits.ROUNDING_NOISE_OF_FIT * iterate.observationEnergy);
    return energy / ((double) (belief.dimensions().pilotLength() - fitted) * realDimensions);
  }
}
