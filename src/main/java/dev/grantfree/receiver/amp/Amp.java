package dev.grantfree.receiver.amp;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.Compressed;
import dev.grantfree.receiver.estimation.Decoupled;
import dev.grantfree.receiver.estimation.Posterior;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Approximate message passing with the MMSE denoiser, on whole rows.
 *
 * <p>With z = y − Ax + βz and v as in {@link Decoupled}, a row becomes xⱼ = π·w·vⱼ, where π and w
 * are the {@link Posterior}'s chance and weight. The Onsager factor β is the sum of the denoiser's
 * mean slopes over m. The noise level comes from z, and the activity rises above the believed one
 * in a slot that shows more senders.
 *
 * <p>π is shifted to reach zero at {@link #NEGLIGIBLE_CHANCE}, which keeps x sparse and the
 * denoiser continuous. Where the cell is too small for the theory, steps are damped: from the start
 * if antennas are many, and further whenever z grows. A slot that blows up is redone in short
 * steps.
 */
public final class Amp implements Recovery {
  public static final DetectorFactory FACTORY =
      new Baseline(
          "amp",
          Set.of(DetectorFactory.LAYERS, DetectorFactory.KERNEL),
          List.of(6, 12, 25, 50),
          (asked, cell) ->
              () ->
                  Compressed.of(
                      cell.kernel(), kernel -> new Amp(kernel, cell.conditions(), asked.layers())));

  private static final double NEGLIGIBLE_CHANCE = 0.02;
  private static final double NEGLIGIBLE_LOG_ODDS =
      Math.log(NEGLIGIBLE_CHANCE / (1 - NEGLIGIBLE_CHANCE));
  private static final double SETTLED = 1e-4;
  private static final double LEAST_WEIGHT = 0.2;

  // Energies of z over the one before, and of the last residual over that of y.
  private static final double GROWN = 1.05;
  private static final double BLOWN_UP = 2;

  // Shares of a whole step.
  private static final float DAMPING = 0.7f;
  private static final float LEAST_SHARE = 0.2f;

  // With fewer symbols than this for each plane, one number no longer describes the noise in v.
  private static final int SYMBOLS_PER_PLANE = 8;

  private final Uplink uplink;
  private final Knowledge prior;
  private final int iterations;
  private final int freedom;
  private final float[] pilotEnergies;
  private final double weakestSnr;
  private final double[] ownLogOdds;
  private final double highestOwnLogOdds;
  private final Residuals residuals;
  private final Decoupled decoupled;
  private final SparseRows signal;
  private final int[] candidates;
  private final float[] residual;
  private final float[] corrected;
  private final float[] correlation;
  private final float[] correctedCorrelation;
  private double senders;

  public Amp(Kernel kernel, Conditions conditions, int iterations) {
    this.uplink = kernel.uplink();
    this.prior = new Knowledge(uplink, conditions);
    this.iterations = iterations;
    this.freedom = kernel.freedom();
    this.pilotEnergies = kernel.pilotEnergies();
    this.weakestSnr =
        IntStream.range(0, uplink.devices())
            .mapToDouble(j -> prior.snr(j, pilotEnergies[j], 1))
            .min()
            .orElseThrow();
    this.ownLogOdds = IntStream.range(0, uplink.devices()).mapToDouble(prior::ownLogOdds).toArray();
    this.highestOwnLogOdds = Arrays.stream(ownLogOdds).max().orElseThrow();
    this.residuals = new Residuals(kernel);
    this.decoupled = new Decoupled(kernel);
    this.signal = new SparseRows(uplink.planes(), 0);
    this.candidates = new int[uplink.devices()];
    this.residual = new float[uplink.planes() * uplink.pilotLength()];
    this.corrected = new float[residual.length];
    this.correlation = new float[uplink.planes() * uplink.devices()];
    this.correctedCorrelation = new float[correlation.length];
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    boolean crowded = SYMBOLS_PER_PLANE * freedom > uplink.pilotLength();
    double left = iterate(observation, crowded ? DAMPING : 1, estimate.scores());
    long work = residuals.work();
    Status status = Status.RECOVERED;
    if (blownUp(left)) {
      left = iterate(observation, LEAST_SHARE, estimate.scores());
      work += residuals.work();
      status = Status.REDONE;
    }
    if (blownUp(left)) {
      estimate.fail(work);
    } else {
      signal.writeTo(estimate.signal());
      estimate.finish(status, left, work);
    }
  }

  /** Returns ‖y − Ax‖² at the end. */
  private double iterate(Matrix observation, float firstShare, float[] scores) {
    residuals.load(observation, corrected, correctedCorrelation);
    signal.resize(0);
    senders = 0;
    decoupled.update(signal, correctedCorrelation, 1, 1);
    double energy = residuals.observedEnergy();
    double energyBefore = Double.POSITIVE_INFINITY;
    float share = firstShare;
    for (int iteration = 1; Double.isFinite(energy); iteration++) {
      double onsager = denoise(residuals.variance(energy), scores);
      double left = residuals.residual(signal, residual);
      if (iteration == iterations || Math.abs(energyBefore - energy) <= SETTLED * energy) {
        weighActivity(residuals.variance(energy), scores);
        return left;
      }
      if (energy > GROWN * energyBefore) {
        share = Math.max(DAMPING * share, LEAST_SHARE);
      }
      advance(onsager, share);
      energyBefore = energy;
      energy = Residuals.energy(corrected);
    }
    return Double.NaN;
  }

  private boolean blownUp(double residualEnergy) {
    return Double.isNaN(residualEnergy) || residualEnergy > BLOWN_UP * residuals.observedEnergy();
  }

  /** Takes z, Aᴴz and v the {@code share} of the way to their next values. */
  private void advance(double onsager, float share) {
    residuals.correlate(signal, residual, correlation);
    Floats.addScaled((float) onsager, correctedCorrelation, 0, correlation, 0, correlation.length);
    decoupled.update(signal, correlation, 1, share);
    Residuals.blend(share, correlation, 1 - share, correctedCorrelation);
    Residuals.blend(share, residual, 1 - share + share * onsager, corrected);
  }

  /** Scores the devices, sets the signal from v, and returns β. */
  private double denoise(double variance, float[] scores) {
    double priorOdds = prior.logOdds(senders);
    decoupled.score(variance, scores);
    // No device below this score can matter, which spares most of the logarithms.
    double bar =
        Math.log1p(weakestSnr / variance)
            + 2.0 / freedom * (NEGLIGIBLE_LOG_ODDS - priorOdds - highestOwnLogOdds);
    int count = Floats.indicesAbove((float) Math.max(bar, 0), scores, scores.length, candidates);
    signal.resize(count);
    senders = 0;
    int kept = 0;
    double slopes = 0;
    for (int k = 0; k < count; k++) {
      int device = candidates[k];
      double snr = prior.snr(device, pilotEnergies[device], variance);
      double chance =
          Posterior.chance(priorOdds + ownLogOdds[device], scores[device], snr, freedom);
      if (chance > NEGLIGIBLE_CHANCE) {
        double scale = Posterior.weight(snr) / (1 - NEGLIGIBLE_CHANCE);
        double factor = scale * (chance - NEGLIGIBLE_CHANCE);
        slopes += factor + scale * Posterior.chanceSlope(chance, scores[device], snr);
        senders += chance;
        setRow(kept++, device, (float) factor);
      }
    }
    signal.resize(kept);
    return slopes / uplink.pilotLength();
  }

  /** Moves each score by as much as the device's own activity is worth as evidence. */
  private void weighActivity(double variance, float[] scores) {
    for (int device = 0; device < uplink.busyness().length; device++) {
      // Where the evidence is that faint, the activity alone would decide.
      double weight =
          Math.max(
              Posterior.weight(prior.snr(device, pilotEnergies[device], variance)), LEAST_WEIGHT);
      if (scores[device] > 0) {
        scores[device] =
            (float) Math.max(0, scores[device] + 2 * ownLogOdds[device] / (freedom * weight));
      }
    }
  }

  private void setRow(int row, int device, float factor) {
    int planes = signal.planes();
    signal.devices()[row] = device;
    for (int p = 0; p < planes; p++) {
      signal.values()[row * planes + p] = factor * decoupled.rows()[p * candidates.length + device];
    }
  }
}
