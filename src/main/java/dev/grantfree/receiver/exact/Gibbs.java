package dev.grantfree.receiver.exact;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.estimation.LogOdds;
import dev.grantfree.receiver.unfolded.posterior.PosteriorLayers;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * A Gibbs sampler over who sent, with the channels integrated out. With enough sweeps its scores
 * are the true posterior odds, which no detector can improve on.
 *
 * <p>A sweep draws each device's state in turn, given all others. A score is the mean over the
 * sweeps of the probability that was drawn from. Among strong senders a chain seldom leaves a wrong
 * state, so it starts from the more probable of two guesses: a greedy search from an empty slot,
 * and one from what posterior layers find.
 */
public final class Gibbs implements Recovery {
  public static final Baseline FACTORY =
      Baseline.of(
              "gibbs",
              Set.of(DetectorFactory.LAYERS),
              List.of(20, 200),
              (asked, belief, progress) -> () -> new Gibbs(belief, asked.iterations()),
              Prior.values())
          .limitedIn(
              cell ->
                  cell.usefulRank() != CellOutline.IDEAL
                      && (cell.dimensions().points() > 1 || cell.snr() > 1e3),
              "it takes what a converter or a varying channel leaves of strong senders for white noise, so it is not the best possible detector");

  private static final int STARTING_LAYERS = 24;
  private static final double UNCOUNTED_SHARE = 0.1;

  // In nats. It keeps rounding from moving the greedy search back and forth.
  private static final double LEAST_GAIN = 1e-3;

  // Beyond these log-odds, a probability or its complement is too small for a double.
  private static final double CERTAIN = 700;

  private final ReceiverBelief belief;
  private final ColumnLayout layout;
  private final int sweeps;
  private final Recovery layers;
  private final Hypothesis fromEmpty;
  private final Hypothesis fromLayers;

  // The sums over the sweeps of each column's probability, and of each device's being silent.
  private final double[] used;
  private final double[] silent;

  private Gibbs(ReceiverBelief belief, int sweeps) {
    this.belief = belief;
    this.layout = belief.layout();
    this.sweeps = sweeps;
    this.layers = PosteriorLayers.untrained(belief, STARTING_LAYERS);
    this.fromEmpty = new Hypothesis(belief);
    this.fromLayers = new Hypothesis(belief);
    this.used = new double[layout.columns()];
    this.silent = new double[layout.devices()];
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    layers.recover(observation, decision);
    if (decision.status() == Decision.Status.FAILED) {
      return;
    }
    long before = fromEmpty.work() + fromLayers.work() - decision.work();
    decision.detect(LogOdds.score(-belief.logOdds(0)));
    climb(fromLayers, observation, decision.prior(), decision.detectedColumns());
    climb(fromEmpty, observation, decision.prior(), new int[0]);
    Hypothesis chain =
        fromEmpty.logProbability() > fromLayers.logProbability() ? fromEmpty : fromLayers;

    Rng rng = Rng.of(belief.seed(), "gibbs", Arrays.hashCode(observation.data()));
    int uncounted = (int) (UNCOUNTED_SHARE * sweeps);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      if (sweep == uncounted) {
        Arrays.fill(used, 0);
        Arrays.fill(silent, 0);
        Arrays.fill(decision.signal().data(), 0);
      }
      for (int device = 0; device < silent.length; device++) {
        chain.choose(device, draw(chain, device, rng.nextDouble()));
      }
      chain.addMeanTo(1.0 / (sweeps - uncounted), decision.signal());
    }
    score(chain, decision.scores());
    decision.finish(
        Decision.Status.RECOVERED,
        chain.residualEnergy(),
        fromEmpty.work() + fromLayers.work() - before);
  }

  /** From these columns, makes the change that gains most until none gains. */
  private void climb(Hypothesis guess, Matrix observation, SlotPrior prior, int[] columns) {
    guess.start(observation, prior, columns);
    for (int step = 0; step < 2 * layout.devices(); step++) {
      int bestDevice = -1;
      int bestColumn = Hypothesis.SILENT;
      double most = LEAST_GAIN;
      for (int device = 0; device < layout.devices(); device++) {
        int likeliest = guess.likeliestColumn(device);
        int column = guess.logOdds(device, likeliest) > 0 ? likeliest : Hypothesis.SILENT;
        if (guess.gain(device, column) > most) {
          most = guess.gain(device, column);
          bestDevice = device;
          bestColumn = column;
        }
      }
      if (bestDevice < 0) {
        return;
      }
      guess.choose(bestDevice, bestColumn);
    }
  }

  /**
   * Adds the device's probabilities to the sums, and returns the state that {@code uniform} picks.
   */
  private int draw(Hypothesis chain, int device, double uniform) {
    double logOfTotal = LogOdds.ofEither(0, chain.logOdds(device));
    silent[device] += logOfTotal == 0 ? 1 : Math.exp(-logOfTotal);
    int drawn = Hypothesis.SILENT;
    double below = 0;
    for (int column = layout.firstColumn(device);
        column < layout.endColumn(device);
        column += layout.rank()) {
      double probability = Math.exp(chain.logOdds(device, column) - logOfTotal);
      used[column] += probability;
      drawn = uniform >= below && uniform < below + probability ? column : drawn;
      below += probability;
    }
    return drawn;
  }

  private void score(Hypothesis chain, float[] scores) {
    Arrays.fill(scores, 0);
    for (int device = 0; device < silent.length; device++) {
      int best = chain.likeliestColumn(device);
      double sent = 0;
      for (int column = layout.firstColumn(device);
          column < layout.endColumn(device);
          column += layout.rank()) {
        best = used[column] > used[best] ? column : best;
        sent += used[column];
      }
      double logOdds = Math.log(sent / silent[device]);
      scores[best] = LogOdds.score(Math.abs(logOdds) < CERTAIN ? logOdds : chain.logOdds(device));
    }
  }
}
