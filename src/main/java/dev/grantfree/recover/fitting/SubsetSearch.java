package dev.grantfree.recover.fitting;

import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.function.ToIntFunction;

/** Turns what an algorithm proposes into the cheapest set of columns near it. */
record SubsetSearch(Evidence evidence) {
  private static final int RIDGE_ROUNDS = 5;

  /** The nats that a move must save, so that rounding cannot make the search cycle. */
  private static final double LEAST_SAVING = 0.01;

  /**
   * Starts from the best of OMP's first steps; of orthogonal least squares if {@code projected}.
   */
  Subset greedy(boolean projected, int steps) {
    return along(path -> path.mostCorrelated(projected), steps);
  }

  /** Starts from the k strongest rows of {@code signal}, for the k with the least cost. */
  Subset strongest(SignalRows signal) {
    PrimitiveIterator.OfInt order =
        Arrays.stream(evidence.columns().strongestFirst(signal)).iterator();
    return along(path -> order.hasNext() ? order.nextInt() : Subset.NONE, signal.size());
  }

  private Subset along(ToIntFunction<Subset> next, int steps) {
    Subset path = new Subset(evidence, Evidence.LEAST_RIDGE);
    int m = evidence.model().pilotLength();
    int most = Math.min(steps, Math.min(Math.max(m - 1, 1), evidence.equations().rank()));
    int size = 0;
    double ridge = 1;
    double least = Double.POSITIVE_INFINITY;
    while (path.size() < most && path.misfit() > 10 * path.ridge() * path.weightEnergy()) {
      int device = next.applyAsInt(path);
      if (device == Subset.NONE) {
        break;
      }
      if (path.add(device)) {
        // The cost if the columns were orthogonal, which needs no new factorisation for its ridge.
        int k = path.size();
        double noise = evidence.noiseVariance(path.misfit(), m - k);
        double own = evidence.ridge(noise, k, evidence.energy());
        double misfit = path.misfit() + (evidence.energy() - path.misfit()) * own / (1 + own);
        double cost = evidence.cost(k, misfit, k * Math.log1p(1 / own));
        if (cost < least) {
          least = cost;
          size = k;
          ridge = own;
        }
      }
    }
    return settled(new Subset(evidence, ridge, Arrays.copyOf(path.devices(), size)));
  }

  /** Moves columns, and estimates the ridge anew, until neither changes. */
  private Subset settled(Subset start) {
    Subset subset = start;
    for (int round = 1; ; round++) {
      descend(subset);
      subset.checkMisfit();
      int k = subset.size();
      double weights = subset.weightEnergy();
      double residual = subset.misfit() - subset.ridge() * weights;
      double noise = evidence.noiseVariance(residual, evidence.model().pilotLength() - k);
      double ridge = evidence.ridge(noise, k, weights);
      if (round == RIDGE_ROUNDS || Math.abs(Math.log(ridge / subset.ridge())) < Math.log(2)) {
        return subset;
      }
      subset = new Subset(evidence, ridge, subset.devices());
    }
  }

  private void descend(Subset subset) {
    for (int moves = 0; moves < 2 * evidence.equations().rank(); moves++) {
      Subset.Move move = subset.bestMove();
      if (!(move.cost() < subset.cost() - LEAST_SAVING)) {
        return;
      }
      subset.make(move);
    }
  }
}
