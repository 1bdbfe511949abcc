package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.estimation.Posterior;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.PosteriorConstants;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Shrinks each device's view by its {@link Chances chance} of having sent, times its Wiener weight.
 */
final class PosteriorShrinkage implements Shrinkage {
  /** A device below this has no row in x. */
  static final float NEGLIGIBLE_CHANCE = 0.02f;

  // A device below the first is worth no place on a shortlist. The second is no subnormal float.
  private static final float UNLISTED_CHANCE = 1e-3f;
  private static final double LEAST_LOG_ODDS = -30;

  // Scores are log-odds over this, so that they are positive wherever a threshold may lie.
  private static final double SCORE_OF_EVEN_ODDS = 40;

  // Below these log-odds, devices are scored by their energy alone. Where nothing can be mistaken,
  // that keeps false alarms apart from load and noise, and finds a sender fainter than believed.
  private static final double SURELY_SILENT = -25;
  private static final double HALFWAY_DEVIATIONS = 8;

  private final Knowledge knowledge;
  private final Decoupling decoupling;
  private final int devices;
  private final int planes;
  private final int freedom;
  private final int longestList;

  private final int[] all;
  private final float[] powers;
  private final float[] ownLogOdds;
  private final float[] firstChances;
  private final List<Iterate> alone = new ArrayList<>();

  PosteriorShrinkage(Kernel kernel, Conditions believed, boolean whitened) {
    Uplink uplink = kernel.uplink();
    this.knowledge = new Knowledge(uplink, believed);
    this.devices = uplink.devices();
    this.planes = uplink.planes();
    this.freedom = kernel.freedom();
    this.all = IntStream.range(0, devices).toArray();
    this.powers = new float[devices];
    this.ownLogOdds = new float[devices];
    this.firstChances = new float[devices];
    for (int device : all) {
      powers[device] = (float) knowledge.power(device);
      ownLogOdds[device] = (float) knowledge.ownLogOdds(device);
      firstChances[device] = (float) sigmoid(knowledge.logOdds(0) + ownLogOdds[device]);
    }
    this.decoupling =
        whitened
            ? new Whitening(kernel, believed.noiseVariance(), powers)
            : new Decoupling.Onsager(kernel);
    this.longestList =
        whitened
            ? (int) Math.max(2 * uplink.pilotLength(), 3 * believed.activity() * devices)
            : devices;
  }

  @Override
  public void start(Iterate iterate) {
    if (iterate.chances == null) {
      iterate.chances = new Chances(planes, freedom, ownLogOdds);
      iterate.correctedResidual =
          new float
              [decoupling instanceof Whitening ? 0 : planes * knowledge.uplink().pilotLength()];
    }
    System.arraycopy(firstChances, 0, iterate.chances.chances, 0, devices);
    Arrays.fill(iterate.correctedResidual, 0);
  }

  @Override
  public void correlate(Correlator correlator, boolean sweep, List<Iterate> group, float[] unused) {
    for (int i = 0; i < group.size(); i++) {
      Iterate iterate = group.get(i);
      Chances chances = Objects.requireNonNull(iterate.chances);
      chances.seen = sweep ? all : iterate.shortlist.devices;
      chances.seenCount = sweep ? devices : iterate.shortlist.size;
      alone.clear();
      alone.add(iterate);
      decoupling.decouple(alone, chances, correlator, sweep);
      weigh(chances, sweep);
    }
  }

  @Override
  public void step(Model model, int layer, Iterate iterate, float[] unused) {
    Chances chances = Objects.requireNonNull(iterate.chances);
    PosteriorConstants constants = Objects.requireNonNull(model.posterior());
    double eta = model.eta()[layer];
    double weight = constants.weight()[layer];
    double fitWeight = weight / model.lambda()[layer];
    for (int k = 0; k < chances.seenCount; k++) {
      int device = chances.seen[k];
      double fit = fitWeight * chances.fit(device);
      double fresh =
          sigmoid(
              fit
                  - weight * chances.penalty(device)
                  + constants.offset()[layer]
                  + chances.priorLogOdds(device));
      chances.chances[device] += (float) (eta * (fresh - chances.chances[device]));
      chances.slopes[device] = (float) (eta * fresh * (1 - fresh) * fit);
    }
    Schedule schedule = model.schedule();
    if (schedule.shortlisted() && schedule.isExact(layer)) {
      iterate.shortlist.renew(chances.chances, schedule.sketchSize(), UNLISTED_CHANCE);
    } else if (!schedule.shortlisted()) {
      iterate.shortlist.renew(chances.chances, longestList, NEGLIGIBLE_CHANCE);
    }
    shrink(iterate, chances);
  }

  @Override
  public void finish(Model model, Iterate iterate, float[] scores) {
    Chances chances = Objects.requireNonNull(iterate.chances);
    double lambda = model.lambda()[model.lambda().length - 1];
    double weight = Objects.requireNonNull(model.posterior()).weight()[model.lambda().length - 1];
    double lowest = 1 + SURELY_SILENT / SCORE_OF_EVEN_ODDS;
    double spread = Math.sqrt(freedom / 2.0);
    for (int device = 0; device < devices; device++) {
      double logOdds =
          chances.fit(device) / lambda - chances.penalty(device) + ownLogOdds[device] / weight;
      double deviations = Math.max(0, 1 + (chances.scores[device] - 1) * spread);
      double score =
          logOdds > SURELY_SILENT
              ? 1 + logOdds / SCORE_OF_EVEN_ODDS
              : lowest * deviations / (deviations + HALFWAY_DEVIATIONS);
      scores[device] = chances.scores[device] > 0 ? (float) score : 0;
    }
    iterate.onsager = 0;
  }

  /** Finds the score and the SNR of each device seen, and the prior for the senders so far. */
  private void weigh(Chances chances, boolean sweep) {
    if (sweep) {
      Floats.rowEnergies(chances.rows, 0, planes, devices, chances.scores);
      double senders = 0;
      for (float chance : chances.chances) {
        senders += chance;
      }
      chances.priorLogOdds = knowledge.logOdds(senders);
    }
    float perEntry = (float) knowledge.uplink().pilots().parts() / freedom;
    for (int k = 0; k < chances.seenCount; k++) {
      int device = chances.seen[k];
      float energy = sweep ? chances.scores[device] : 0;
      for (int p = 0; p < planes && !sweep; p++) {
        energy += chances.rows[p * devices + device] * chances.rows[p * devices + device];
      }
      float divisor = chances.divisors[device];
      // Neither a silent slot nor a pilot of zeros says anything.
      boolean heard = energy > 0 && divisor > 0;
      chances.scores[device] =
          heard ? energy / divisor * (chances.precisions[device] / divisor) * perEntry : 0;
      chances.snrs[device] = heard ? powers[device] * chances.precisions[device] : 0;
    }
  }

  private void shrink(Iterate iterate, Chances chances) {
    Shortlist list = iterate.shortlist;
    SparseRows signal = iterate.advance();
    signal.resize(list.size);
    double slopes = 0;
    int kept = 0;
    for (int k = 0; k < list.size; k++) {
      int device = list.devices[k];
      double wiener = Posterior.weight(chances.snrs[device]);
      if (chances.chances[device] > NEGLIGIBLE_CHANCE && wiener > 0) {
        slopes += wiener * (chances.chances[device] + 2 * chances.slopes[device] / freedom);
        float factor = (float) (chances.chances[device] * wiener / chances.divisors[device]);
        for (int p = 0; p < planes; p++) {
          signal.values()[kept * planes + p] = factor * chances.rows[p * devices + device];
        }
        signal.devices()[kept++] = device;
      }
    }
    signal.resize(kept);
    iterate.onsager = (float) (slopes / knowledge.uplink().pilotLength());
  }

  private static double sigmoid(double logOdds) {
    return 1 / (1 + Math.exp(-Math.max(logOdds, LEAST_LOG_ODDS)));
  }
}
