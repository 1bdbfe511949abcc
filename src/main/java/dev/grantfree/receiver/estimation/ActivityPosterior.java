package dev.grantfree.receiver.estimation;

import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SlotPrior;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The posterior probability that each column of A is in use, given one observation.
 *
 * <p>An access point observes each column decoupled from the others, as its row of X plus Gaussian
 * noise. The log-likelihood ratio of use to silence is then fit − penalty, as in {@link
 * BernoulliGaussian}, and the access points' ratios add. A step moves the probability p to p +
 * η(σ(weight · (fit/λ − penalty) + offset + prior log-odds) − p). The theory has η = λ = weight = 1
 * and no offset. A device has at most one delay, so evidence for its other columns lowers a
 * column's prior. The columns of a channel's modes are in use together, so their ratios add too.
 */
public final class ActivityPosterior {
  /** A column with a lower probability has no row in an estimate. */
  public static final float NEGLIGIBLE = 0.02f;

  private static final float SCORE_SCALE = (float) LogOdds.SCORE_SCALE;
  // Below these log-odds, a column is scored by its energy alone. In an easy cell the threshold
  // lies here, so false alarms do not depend on load or noise, and a sender fainter than believed
  // is still found.
  private static final float SURELY_SILENT = -25;
  private static final float HALFWAY_DEVIATIONS = 8;
  // A probability has settled if it moves by less than this times the root of the number of
  // senders: among more senders, each disturbs the others less.
  private static final double SETTLED_PER_ROOT = 0.03;
  private static final double LARGEST_SETTLED_MOVE = 0.3;

  private final ReceiverBelief belief;
  private final int[] all;
  private final float[] ones;
  private final float[] usualLogOdds;
  private final float[] ownLogOdds;
  private final float[] priorProbabilities;
  private final float[] fits;
  private final float[] penalties;
  // Half of each column's energy in units of the noise variance, and the same for noise alone.
  private final float[] energies;
  private final float[] silentEnergies;
  private final float[] priors;
  private final float[] probabilities;
  private final float[] slopes;
  private final float[] scratch;
  private int[] observed;
  private int observedCount;
  private float commonLogOdds;
  private boolean hadPrior;
  private final float[] moves;
  private final int[] moved;
  private final float settledMove;
  private float lastShare;

  public ActivityPosterior(ReceiverBelief belief) {
    int columns = belief.dimensions().columns();
    this.belief = belief;
    this.all = IntStream.range(0, columns).toArray();
    this.observed = all;
    this.ones = new float[columns];
    this.ownLogOdds = new float[columns];
    this.priorProbabilities = new float[columns];
    double usual = belief.logOdds(0);
    for (int column : all) {
      ones[column] = 1;
      ownLogOdds[column] = (float) belief.ownLogOdds(column);
      priorProbabilities[column] =
          (float) (1 / (belief.layout().delays() + Math.exp(-usual - ownLogOdds[column])));
    }
    this.usualLogOdds = ownLogOdds.clone();
    this.fits = new float[columns];
    this.penalties = new float[columns];
    this.energies = new float[columns];
    this.silentEnergies = new float[columns];
    this.priors = ownLogOdds.clone();
    this.probabilities = new float[columns];
    this.slopes = new float[columns];
    this.moves = new float[columns];
    this.moved = new int[columns];
    double senders = Math.max(1, belief.conditions().activity() * belief.dimensions().devices());
    this.settledMove =
        (float) Math.min(SETTLED_PER_ROOT * Math.sqrt(senders), LARGEST_SETTLED_MOVE);
    this.scratch = new float[columns];
  }

  /** Starts an observation. */
  public void reset(SlotPrior prior) {
    System.arraycopy(priorProbabilities, 0, probabilities, 0, probabilities.length);
    if (hadPrior) {
      System.arraycopy(usualLogOdds, 0, ownLogOdds, 0, all.length);
      System.arraycopy(usualLogOdds, 0, priors, 0, all.length);
    }
    hadPrior = !prior.isEmpty();
    if (hadPrior) {
      ColumnLayout layout = belief.layout();
      float ofDevice = (float) (belief.logOdds(0) + Math.log(layout.delays()));
      for (int column = 0; column < all.length; column++) {
        ownLogOdds[column] += prior.logOdds()[layout.deviceOf(column)];
        priors[column] = ownLogOdds[column];
        scratch[column] = ofDevice + ownLogOdds[column];
      }
      Floats.sigmoid(scratch, all.length);
      Floats.scale(1f / layout.delays(), scratch, 0, probabilities, 0, all.length);
    }
  }

  /**
   * Clears the evidence of all columns. The prior rises if more senders were found than believed.
   */
  public void observeAll() {
    observeAll(
        belief.logOdds(
            Floats.dot(probabilities, 0, ones, 0, probabilities.length) / belief.layout().rank()));
  }

  /** The same, with these prior log-odds for a column. */
  public void observeAll(double priorLogOdds) {
    observed = all;
    observedCount = all.length;
    commonLogOdds = (float) priorLogOdds;
    Arrays.fill(fits, 0);
    Arrays.fill(penalties, 0);
    Arrays.fill(energies, 0);
    Arrays.fill(silentEnergies, 0);
  }

  /** Clears the evidence of the listed columns. The others keep their evidence and probability. */
  public void observeOnly(Shortlist list) {
    observed = list.columns();
    observedCount = list.size();
    for (int k = 0; k < observedCount; k++) {
      int column = observed[k];
      fits[column] = 0;
      penalties[column] = 0;
      energies[column] = 0;
      silentEnergies[column] = 0;
    }
  }

  /**
   * Adds one access point's evidence on {@code count} columns, in rising order. Scores and SNRs are
   * as {@link BernoulliGaussian} defines them.
   *
   * @param realDimensions the independent real numbers in a row at that access point
   */
  public void add(int[] columns, int count, float[] scores, float[] snrs, float realDimensions) {
    float half = realDimensions / 2;
    Floats.log1p(snrs, scratch, count);
    if (count == all.length) {
      addToAll(scores, snrs, half);
      return;
    }
    for (int k = 0; k < count; k++) {
      int column = columns[k];
      fits[column] += half * scores[k] * (snrs[k] / (1 + snrs[k]));
      penalties[column] += half * scratch[k];
      energies[column] += half * scores[k];
      silentEnergies[column] += half;
    }
  }

  /**
   * Gives each column the evidence of all its modes, and lowers its prior by the evidence for its
   * device's other delays. Call once after {@link #add}.
   */
  public void combineColumns() {
    ColumnLayout layout = belief.layout();
    int rank = layout.rank();
    if (rank > 1) {
      sumOverModes(fits);
      sumOverModes(penalties);
      sumOverModes(energies);
      sumOverModes(silentEnergies);
    }
    for (int k = 0; layout.hasDelays() && k < observedCount; k++) {
      int column = observed[k];
      int device = layout.deviceOf(column);
      double rivals = 0;
      for (int other = layout.firstColumn(device);
          other < layout.endColumn(device);
          other += rank) {
        double logOdds = fits[other] - penalties[other] + commonLogOdds + ownLogOdds[other];
        rivals = other / rank == column / rank ? rivals : LogOdds.ofEither(rivals, logOdds);
      }
      priors[column] = ownLogOdds[column] - (float) rivals;
    }
  }

  public void step(double eta, double lambda, double weight, double offset) {
    float fitWeight = (float) (weight / lambda);
    float penaltyWeight = (float) weight;
    float shift = (float) offset + commonLogOdds;
    float share = (float) eta;
    lastShare = share;
    if (observedCount == all.length) {
      stepAll(share, fitWeight, penaltyWeight, shift);
    } else {
      stepListed(share, fitWeight, penaltyWeight, shift);
    }
    // Rounding must not part one device's modes, as a shortlist takes all or none of them.
    int rank = belief.layout().rank();
    for (int k = 0; rank > 1 && k < observedCount; k += rank) {
      Arrays.fill(probabilities, observed[k], observed[k] + rank, probabilities[observed[k]]);
    }
  }

  private void sumOverModes(float[] values) {
    int rank = belief.layout().rank();
    for (int k = 0; k < observedCount; k += rank) {
      float sum = 0;
      for (int column = observed[k]; column < observed[k] + rank; column++) {
        sum += values[column];
      }
      Arrays.fill(values, observed[k], observed[k] + rank, sum);
    }
  }

  private void stepListed(float share, float fitWeight, float penaltyWeight, float shift) {
    for (int k = 0; k < observedCount; k++) {
      scratch[k] =
          fitWeight * fits[observed[k]]
              - penaltyWeight * penalties[observed[k]]
              + priors[observed[k]]
              + shift;
    }
    Floats.sigmoid(scratch, observedCount);
    for (int k = 0; k < observedCount; k++) {
      moves[k] = scratch[k] - probabilities[observed[k]];
      probabilities[observed[k]] += share * moves[k];
      slopes[observed[k]] = share * fitWeight * scratch[k] * (1 - scratch[k]);
    }
  }

  /** Whether the last step, had it not been damped, would have moved no probability far. */
  public boolean settled() {
    return Floats.indicesAbove(settledMove, moves, observedCount, moved) == 0;
  }

  /** Takes the rest of the last step, which damping held back. */
  public void completeStep() {
    for (int k = 0; k < observedCount; k++) {
      probabilities[observed[k]] += (1 - lastShare) * moves[k];
    }
  }

  /** Writes scores that rise with the log-odds, given the last step's λ and weight. */
  public void score(double lambda, double weight, float[] scores) {
    float lowest = 1 + SURELY_SILENT / SCORE_SCALE;
    float fitWeight = (float) (1 / lambda);
    float ownWeight = (float) (1 / weight);
    for (int j = 0; j < scores.length; j++) {
      float logOdds = fitWeight * fits[j] - penalties[j] + ownWeight * ownLogOdds[j];
      if (!(energies[j] > 0)) {
        scores[j] = 0;
      } else if (logOdds > SURELY_SILENT) {
        scores[j] = 1 + logOdds / SCORE_SCALE;
      } else {
        float excess = (energies[j] - silentEnergies[j]) / (float) Math.sqrt(silentEnergies[j]);
        float deviations = Math.max(0, 1 + excess);
        scores[j] = lowest * deviations / (deviations + HALFWAY_DEVIATIONS);
      }
    }
  }

  /**
   * Clears the scores of the columns that are not likely. The threshold was set for finished
   * recoveries, and in an easy cell most silent devices would pass it after the first layers.
   */
  public void keepLikely(float[] scores) {
    for (int j = 0; j < scores.length; j++) {
      scores[j] = probabilities[j] > 0.5f ? scores[j] : 0;
    }
  }

  /** Not to be changed. */
  public float[] probabilities() {
    return probabilities;
  }

  /** The derivative of the column's probability by its fit, in the last step. */
  public float slope(int column) {
    return slopes[column];
  }

  /** A copy of the columns that were last observed. */
  public int[] observed() {
    return Arrays.copyOf(observed, observedCount);
  }

  public double fit(int column) {
    return fits[column];
  }

  public double penalty(int column) {
    return penalties[column];
  }

  public double priorLogOdds(int column) {
    return commonLogOdds + priors[column];
  }

  // These repeat the loops above without an index, as only such short, plain loops are vectorised.
  private void addToAll(float[] scores, float[] snrs, float half) {
    for (int j = 0; j < fits.length; j++) {
      fits[j] += half * scores[j] * (snrs[j] / (1 + snrs[j]));
    }
    Floats.addScaled(half, scratch, 0, penalties, 0, fits.length);
    Floats.addScaled(half, scores, 0, energies, 0, fits.length);
    Floats.addScaled(half, ones, 0, silentEnergies, 0, fits.length);
  }

  private void stepAll(float share, float fitWeight, float penaltyWeight, float shift) {
    for (int j = 0; j < fits.length; j++) {
      scratch[j] = fitWeight * fits[j] - penaltyWeight * penalties[j] + priors[j] + shift;
    }
    Floats.sigmoid(scratch, fits.length);
    for (int j = 0; j < fits.length; j++) {
      moves[j] = scratch[j] - probabilities[j];
    }
    Floats.addScaled(share, moves, 0, probabilities, 0, fits.length);
    for (int j = 0; j < fits.length; j++) {
      slopes[j] = share * fitWeight * scratch[j] * (1 - scratch[j]);
    }
  }
}
