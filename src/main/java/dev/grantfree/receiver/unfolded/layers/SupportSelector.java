package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.OwnActivities;
import java.util.Arrays;

/**
 * Decides, after a least-squares fit on k devices, which devices the next fit should have.
 *
 * <p>With ρ = 1 − k/m and g = Aᴴr, device j scores ‖ρ‖aⱼ‖²xⱼ + gⱼ‖² over the mean that noise alone
 * would give. That estimates its SNR with all other devices fitted, so the scores of silent devices
 * hardly depend on the load or the noise level. A device is kept if its posterior probability
 * exceeds one half, under a Gaussian signal whose power and sparsity are those of the fit.
 */
final class SupportSelector {

  private static final double NEGLIGIBLE_BIAS = 0.02;
  // In a crowded slot, devices that enter together push each other out again in every round. So the
  // threshold is raised to enter and lowered to stay, by this share of it times (k/m)².
  private static final double HYSTERESIS = 0.5;

  private final int devices;
  private final int planes;
  private final int realDimensions;
  private final int pilotLength;
  private final ReceiverBelief belief;
  private final float[] pilotEnergies;
  private final float[] inverseEnergies;
  private final double meanPilotEnergy;
  private final int[] candidates;
  private final OwnActivities activities;

  SupportSelector(ReceiverBelief belief) {
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.realDimensions = belief.realDimensions();
    this.devices = dimensions.columns();
    this.planes = dimensions.planes();
    this.pilotLength = dimensions.pilotLength();

    this.pilotEnergies = belief.operators().pilotEnergies();
    this.inverseEnergies = belief.operators().inversePilotEnergies();
    this.meanPilotEnergy = belief.operators().meanPilotEnergy();
    this.candidates = new int[devices];
    this.activities = new OwnActivities(belief);
  }

  /**
   * Writes each device's score. This uses up the iterate's correlation.
   *
   * @param noise the variance of one real number of W
   */
  void score(Iterate iterate, float[] correlations, double noise, Decision decision) {
    float[] scores = decision.scores();
    activities.follow(decision.prior());
    SparseRows signal = iterate.signal;
    float unfitted = 1 - (float) signal.size() / pilotLength;
    for (int k = 0; k < signal.size(); k++) {
      int device = signal.columns()[k];
      for (int p = 0; p < planes; p++) {
        correlations[iterate.correlationStart + p * devices + device] +=
            unfitted * pilotEnergies[device] * signal.values()[k * planes + p];
      }
    }
    Floats.rowEnergies(correlations, iterate.correlationStart, planes, devices, scores);
    float scale = (float) (1 / (noise * unfitted * realDimensions));
    for (int j = 0; j < devices; j++) {
      scores[j] *= scale * inverseEnergies[j];
    }
    activities.shift(scores, noise / unfitted);
  }

  /**
   * Moves the iterate to the devices worth fitting, whose values are left unset.
   *
   * @return a sender's SNR, for unit gain and unit pilot energy
   */
  double select(Iterate iterate, double noise, float[] scores) {
    SparseRows fitted = iterate.signal;
    double sum = 0;
    for (int k = 0; k < fitted.size(); k++) {
      int device = fitted.columns()[k];
      sum += scores[device] * inverseEnergies[device] / belief.gain(device);
    }
    // One sender of the believed power is counted too. In an empty slot, the fit alone would take
    // noise
    // for weak senders.
    double snr =
        (sum + belief.conditions().signalPower() / belief.dimensions().parts() / noise)
            / (fitted.size() + 1);
    int senders = Math.max(fitted.size(), 1);
    double priorThreshold =
        2.0 / realDimensions * Math.log(Math.max((double) (devices - senders) / senders, 1));

    int count =
        Floats.indicesAbove((float) Math.max(priorThreshold, 1), scores, devices, candidates);
    SparseRows next = iterate.advance();
    next.resize(count);
    double margin = HYSTERESIS * Math.pow((double) fitted.size() / pilotLength, 2);
    int kept = 0;
    double lastSnr = Double.NaN;
    double threshold = 0;
    for (int k = 0, old = 0; k < count; k++) {
      int device = candidates[k];
      double deviceSnr = snr * belief.gain(device) * meanPilotEnergy;
      if (deviceSnr != lastSnr) {
        lastSnr = deviceSnr;
        threshold = (1 + 1 / deviceSnr) * (Math.log1p(deviceSnr) + priorThreshold);
      }
      while (old < fitted.size() && fitted.columns()[old] < device) {
        old++;
      }
      boolean stays = old < fitted.size() && fitted.columns()[old] == device;
      if (scores[device] > threshold * (stays ? 1 - margin : 1 + margin)) {
        next.columns()[kept++] = device;
      }
    }
    next.resize(kept);
    return sum > 0 ? sum / fitted.size() : snr;
  }

  /** Whether a fit with the ridge {@code used} is as good as one with the ridge {@code due}. */
  boolean biasIsNegligible(double used, double due) {
    // A ridge shrinks the fit by ridge/‖a‖², while noise spoils a share due/‖a‖² of its power.
    return used * used < NEGLIGIBLE_BIAS * due * meanPilotEnergy;
  }

  /** Drops the rows that are weaker than their own noise: a fit's cost grows with k³. */
  void dropFaint(SparseRows signal, double noise) {
    int kept = 0;
    for (int k = 0; k < signal.size(); k++) {
      int device = signal.columns()[k];
      if (signal.rowEnergy(k) * pilotEnergies[device] > noise) {
        signal.moveRow(k, kept++);
      }
    }
    signal.resize(kept);
  }

  /** Drops the devices of lowest score until at most {@code most} are left. */
  static void keepStrongest(SparseRows signal, float[] scores, int most) {
    if (signal.size() <= most) {
      return;
    }
    int[] support = signal.columns();
    // The values are about to be fitted anew, so they can hold the sorted scores.
    float[] sorted = signal.values();
    for (int k = 0; k < signal.size(); k++) {
      sorted[k] = scores[support[k]];
    }
    Arrays.sort(sorted, 0, signal.size());
    float threshold = sorted[signal.size() - most - 1];
    int kept = 0;
    for (int k = 0; k < signal.size(); k++) {
      if (scores[support[k]] > threshold) {
        support[kept++] = support[k];
      }
    }
    signal.resize(kept);
  }
}
