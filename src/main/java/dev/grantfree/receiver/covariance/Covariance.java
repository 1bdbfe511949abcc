package dev.grantfree.receiver.covariance;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.Residuals;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * Covariance-based maximum likelihood (Fengler, Haghighatshoar, Jung and Caire). It estimates each
 * device's received power γ and no channel, so it can find more senders than there are symbols.
 *
 * <p>The antennas' columns are draws from N(0, Σ) with Σ = AΓAᴴ + σ²I. Coordinate descent visits
 * the devices in random order. With u = Σ⁻¹a, q = aᴴu and s = uᴴŜu for the sample covariance Ŝ, the
 * best change of γ is (s − q)/q². γ is held between zero and the device's known power, and Σ⁻¹
 * follows by a rank-one update. The score is the γ that the last visit asked for, over that power.
 *
 * <p>Σ⁻¹ is kept as WᴴW (Potter's square root). Updated directly, it soon stops being positive in
 * floats.
 */
public final class Covariance implements Recovery {
  public static final DetectorFactory FACTORY =
      new Baseline(
          "covariance",
          Set.of(DetectorFactory.LAYERS),
          List.of(3, 10),
          (asked, cell) ->
              () -> new Covariance(cell.kernel().uplink(), cell.conditions(), asked.layers()));

  // Vectors are padded with zeros to a multiple of this, so that no loop has a slow end.
  private static final int PADDING = 16;
  private static final int ORDERS = 8;

  // The descent crawls where there is next to no noise, so the weakest device is taken to have at
  // most this SNR per symbol.
  private static final double HIGHEST_SNR = 100;

  // What floats can follow: the least noise as a share of the power received, and the least factor
  // by which one update may scale the determinant.
  private static final double LEAST_NOISE_SHARE = 1e-6;
  private static final double LEAST_FACTOR = 1e-3;

  private final Uplink uplink;
  private final Knowledge prior;
  private final double assumedNoise;
  private final int rounds;
  private final int[][] orders;
  private final int symbols;
  private final int padded;
  private final int parts;
  private final Multiplier multiplier = new Multiplier();
  private final Matrix root;
  private final Operand rootOperand;
  private final Matrix adjoint;
  private final Operand adjointOperand;
  private final SampleCovariance sample;
  private final float[] powers;
  private final float[] whitened;
  private final float[] turned;
  private final float[] filter;
  private long updates;

  public Covariance(Uplink uplink, Conditions conditions, int rounds) {
    this.uplink = uplink;
    this.prior = new Knowledge(uplink, conditions);
    double weakest =
        IntStream.range(0, uplink.devices()).mapToDouble(prior::power).min().orElseThrow();
    this.assumedNoise = Math.max(conditions.noiseVariance(), weakest / HIGHEST_SNR);
    this.rounds = rounds;
    this.orders = new int[ORDERS][];
    Arrays.setAll(
        orders,
        i ->
            new PermutationSampler(Rng.of(i, "order"), uplink.devices(), uplink.devices())
                .sample());
    this.symbols = uplink.pilotLength();
    this.padded = (symbols + PADDING - 1) / PADDING * PADDING;
    this.parts = uplink.pilots().parts();
    this.root = Matrix.zeros(padded, symbols, uplink.complex());
    this.rootOperand = Operand.of(root);
    this.adjoint = Matrix.zeros(padded, padded, uplink.complex());
    this.adjointOperand = Operand.of(adjoint);
    this.sample = new SampleCovariance(uplink, padded, multiplier);
    this.powers = new float[uplink.devices()];
    this.whitened = new float[parts * padded];
    this.filter = new float[parts * padded];
    this.turned = new float[parts * padded];
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    long workBefore = work();
    double energy = Residuals.energy(observation.data());
    Arrays.fill(estimate.scores(), 0);
    if (!Double.isFinite(energy)) {
      estimate.fail(0);
      return;
    }
    if (energy > 0) {
      start(Math.max(assumedNoise, LEAST_NOISE_SHARE * energy / symbols / uplink.antennas()));
      sample.load(observation);
      for (int round = 0; round < rounds; round++) {
        for (int device : orders[round % ORDERS]) {
          estimate.scores()[device] = (float) (visit(device) / prior.power(device));
        }
      }
    }
    estimate.finishDetection(energy, work() - workBefore);
  }

  private void start(double noiseVariance) {
    Arrays.fill(powers, 0);
    Arrays.fill(root.data(), 0);
    Arrays.fill(adjoint.data(), 0);
    for (int i = 0; i < symbols; i++) {
      root.set(i, i, 1 / Math.sqrt(noiseVariance), 0);
      adjoint.set(i, i, root.real(i, i), 0);
    }
  }

  /** Updates one γ, and returns its best value with no upper limit. */
  private double visit(int device) {
    multiplier.multiply(
        rootOperand, uplink.pilots().data(), device * parts * symbols, parts, whitened, 0);
    double q = Residuals.energy(whitened);
    if (q == 0) {
      return 0;
    }
    multiplier.multiply(adjointOperand, whitened, 0, parts, filter, 0);
    double best = Math.max(powers[device] + (sample.powerAlong(filter) - q) / (q * q), 0);
    float power =
        (float)
            Math.max(Math.min(best, prior.power(device)), powers[device] - (1 - LEAST_FACTOR) / q);
    double change = power - powers[device];
    if (change != 0) {
      powers[device] = power;
      float factor = (float) ((1 / Math.sqrt(1 + change * q) - 1) / q);
      addOuterProduct(factor, whitened, filter, root);
      addOuterProduct(factor, filter, whitened, adjoint);
    }
    return best;
  }

  /** Adds factor · lrᴴ, so column c gains Re(r_c)·l + Im(r_c)·(−il). */
  private void addOuterProduct(float factor, float[] left, float[] right, Matrix matrix) {
    int length = parts * padded;
    if (parts == 2) {
      System.arraycopy(left, padded, turned, 0, padded);
      Floats.scale(-1, left, 0, turned, padded, padded);
    }
    for (int c = 0; c < symbols; c++) {
      Floats.addScaled(factor * right[c], left, 0, matrix.data(), c * length, length);
      if (parts == 2) {
        Floats.addScaled(factor * right[padded + c], turned, 0, matrix.data(), c * length, length);
      }
    }
    updates++;
  }

  private long work() {
    return multiplier.multiplyAdds() + updates * parts * parts * padded * symbols;
  }
}
