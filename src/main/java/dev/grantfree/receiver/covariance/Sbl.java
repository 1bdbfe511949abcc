package dev.grantfree.receiver.covariance;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.BaselineConfiguration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Tuning;
import dev.grantfree.receiver.unfolded.layers.RefittedRecovery;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Sparse Bayesian learning for several antennas (M-SBL, Wipf and Rao). It learns each device's
 * power γ in Σ = AΓAᴴ + σ²I, and estimates its row as γaᴴΣ⁻¹Y.
 *
 * <p>The update is MacKay's, γ ← γ‖aᴴΣ⁻¹Y‖²/(q · antennas) with q = aᴴΣ⁻¹a. It has the fixed points
 * of expectation maximisation, and needs far fewer iterations. A device whose γ has become
 * negligible is dropped, so later iterations cost little. The score is γ over the device's known
 * power.
 */
public final class Sbl implements Recovery {
  public static final Baseline FACTORY =
      Baseline.of(
              "sbl",
              Set.of(DetectorFactory.LAYERS, DetectorFactory.REFIT),
              List.of(3, 6, 12, 40),
              Sbl::tuned)
          .refittingAfter(20);

  // With the true σ², silent devices get some power, so tuning tries these multiples of σ².
  private static final double[] NOISES = {1, 2, 4, 10};

  // A device is dropped for good once it adds less than this share of the noise along its pilot.
  private static final double NEGLIGIBLE = 0.02;
  // Iterations stop once no γq changes by more than this.
  private static final double SETTLED = 2e-3;

  private final ReceiverBelief belief;
  private final Dictionary pilots;
  private final LinearMap operand;
  private final double antennas;
  private final int iterations;
  private final Multiplier multiplier = new Multiplier();
  private final CovarianceFactor factor;
  private final float[] residual;
  private final SparseRows signal;
  private final float[] powers;
  private final float[] qs;
  private final float[] filtered;
  private final float[] energies;

  public Sbl(ReceiverBelief belief, int iterations) {
    Dimensions dimensions = belief.dimensions();
    int padded = CovarianceFactor.pad(dimensions.columns());
    this.belief = belief;
    this.pilots = belief.pilots();
    this.operand = belief.operators().forward();
    this.antennas = (double) belief.realDimensions() / pilots.parts();
    this.iterations = iterations;
    this.factor = new CovarianceFactor(dimensions.pilotLength(), dimensions.complex(), multiplier);
    this.residual = new float[dimensions.pilotLength() * dimensions.planes()];
    this.signal = new SparseRows(dimensions.planes(), dimensions.columns());
    this.powers = new float[dimensions.columns()];
    this.qs = new float[padded];
    this.filtered = new float[padded * dimensions.planes()];
    this.energies = new float[padded];
  }

  private static Supplier<Recovery> tuned(
      BaselineConfiguration asked, ReceiverBelief belief, Progress progress) {
    Conditions told = belief.conditionsWithSenders();
    return Tuning.best(
        belief,
        progress,
        multiple ->
            CompressedRecovery.of(
                belief.with(told.withNoise(multiple * told.noiseVariance())),
                own ->
                    RefittedRecovery.of(
                        new Sbl(own, asked.iterations()), own.with(told), asked.refitRounds())),
        NOISES);
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    long workBefore = multiplier.multiplyAdds();
    double received = Residuals.energy(observation.data()) / (pilots.rows() * antennas);

    signal.resize(received > 0 ? powers.length : 0);
    for (int device = 0; device < signal.size(); device++) {
      signal.columns()[device] = device;
      powers[device] =
          (float)
              (belief.conditions().activity() / belief.layout().delays() * belief.power(device));
    }
    double change = 1;
    for (int i = 0; i < iterations && change > SETTLED && signal.size() > 0; i++) {
      float noise = noise();
      change = update(whiten(observation, noise), noise);
    }
    Arrays.fill(decision.scores(), 0);
    for (int k = 0; k < signal.size(); k++) {
      int device = signal.columns()[k];
      decision.scores()[device] = (float) (powers[device] / belief.power(device));
    }

    double left = multiplier.residual(observation.data(), operand, signal, residual);
    signal.writeTo(decision.signal());
    decision.finish(Decision.Status.RECOVERED, left, multiplier.multiplyAdds() - workBefore);
  }

  /** The believed noise, or the least that keeps Σ positive in floats. */
  private float noise() {
    double trace = 0;
    for (int k = 0; k < signal.size(); k++) {
      trace += powers[signal.columns()[k]] * pilots.rows();
    }
    return (float)
        Math.max(belief.conditions().noiseVariance(), NumericLimits.LEAST_EIGENVALUE * trace);
  }

  /** Finds q and aᴴΣ⁻¹Y of the devices left, and returns the length of the latter's planes. */
  private int whiten(Matrix observation, float noise) {
    int count = signal.size();
    factor.clearTerms();
    for (int k = 0; k < count; k++) {
      int device = signal.columns()[k];
      factor.addTerm(pilots, device, (float) Math.sqrt(powers[device]));
    }
    factor.correlate(pilots, signal.columns(), count, observation, noise, qs, filtered);
    return CovarianceFactor.pad(count);
  }

  /** Estimates the rows, moves on to the next powers, and returns the largest change of a γq. */
  private double update(int height, float noise) {
    int planes = signal.planes();
    Floats.rowEnergies(filtered, 0, planes, height, energies);
    double change = 0;
    int kept = 0;
    for (int k = 0; k < signal.size(); k++) {
      int device = signal.columns()[k];
      float power = powers[device];
      // A user's matrix may have a column of zeros.
      double growth = qs[k] > 0 ? energies[k] / (qs[k] * antennas) : 0;
      change = Math.max(change, Math.abs(growth - 1) * power * qs[k]);
      // A weak sender may start below the limit, so a device whose γ grows is kept.
      if (growth > 1 || growth * power * pilots.rows() > NEGLIGIBLE * noise) {
        for (int p = 0; p < planes; p++) {
          signal.values()[kept * planes + p] = power * filtered[p * height + k];
        }
        signal.columns()[kept++] = device;
        powers[device] = (float) (growth * power);
      }
    }
    signal.resize(kept);
    return change;
  }
}
