package dev.grantfree.receiver.greedy;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Operand;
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
import dev.grantfree.receiver.estimation.SupportFit;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.unfolded.layers.Refitted;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Orthogonal matching pursuit, on all antennas at once and in its order-recursive form: it takes
 * the device that lowers the residual most, and stops when that one more likely was silent.
 *
 * <p>The chosen pilots span an orthonormal basis Q, of which only V = AᴴQ is kept. Choosing device
 * j adds the column (Aᴴaⱼ − V·V[j]ᴴ)/√dⱼ, where dⱼ is the energy that aⱼ has outside the basis.
 * That column updates all correlations and all d, so no system is solved until the end.
 */
public final class Omp implements Recovery {
  public static final DetectorFactory FACTORY =
      new Baseline(
          "omp",
          Set.of(DetectorFactory.REFIT, DetectorFactory.KERNEL),
          List.of(1),
          (asked, cell) ->
              () ->
                  Compressed.of(
                      cell.kernel(),
                      kernel ->
                          Refitted.of(
                              new Omp(kernel, cell.conditions()), kernel, asked.refitRounds())));

  // With more unknowns than this share of the equations, a fit mostly amplifies noise.
  private static final double LARGEST_SUPPORT_SHARE = 0.85;

  // Energies are found by subtraction, and have no digits left below these shares of the first.
  private static final float LEAST_PILOT_SHARE = 1e-4f;
  private static final double LEAST_RESIDUAL_SHARE = 1e-6;

  private final Kernel kernel;
  private final Uplink uplink;
  private final @Nullable Operand gram;
  private final int devices;
  private final int parts;
  private final Knowledge prior;
  private final Residuals residuals;
  private final Decoupled decoupled;
  private final SupportFit fit;
  private final SparseRows signal;
  private final SparseRows weights;
  private final SparseRows coefficient;
  private final float[] residual;
  private final float[] correlation;
  private final float[] outside;
  private final float[] energies;
  private Matrix basis;
  private Operand basisOperand;

  public Omp(Kernel kernel, Conditions conditions) {
    this.kernel = kernel;
    this.uplink = kernel.uplink();
    this.gram = kernel.gram().orElse(null);
    this.devices = uplink.devices();
    this.parts = uplink.pilots().parts();
    this.prior = new Knowledge(uplink, conditions);
    this.residuals = new Residuals(kernel);
    this.decoupled = new Decoupled(kernel);
    this.fit = new SupportFit(kernel, prior, residuals.multiplier());
    this.signal = new SparseRows(uplink.planes(), 0);
    this.weights = new SparseRows(parts, 1);
    this.coefficient = new SparseRows(uplink.planes(), 1);
    this.coefficient.resize(1);
    this.residual = new float[uplink.planes() * uplink.pilotLength()];
    this.correlation = new float[uplink.planes() * devices];
    this.outside = new float[devices];
    this.energies = new float[devices];
    this.basis = Matrix.zeros(devices, 1, uplink.complex());
    this.basisOperand = Operand.of(basis);
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    residuals.load(observation, residual, correlation);
    pursue();
    fit.fit(observation, signal);
    double energy = residuals.residual(signal, residual);
    residuals.correlate(signal, residual, correlation);
    decoupled.scoreFit(signal, correlation, residuals.variance(energy), estimate.scores());
    signal.writeTo(estimate.signal());
    estimate.finish(Status.RECOVERED, energy, residuals.work());
  }

  private void pursue() {
    signal.resize(0);
    System.arraycopy(kernel.pilotEnergies(), 0, outside, 0, devices);
    int symbols = uplink.pilotLength();
    double left = residuals.observedEnergy();
    while (signal.size() < LARGEST_SUPPORT_SHARE * symbols) {
      int best = strongest();
      if (best < 0) {
        return;
      }
      double explained = energies[best] / outside[best];
      // What would be left without this device: noise, and the senders not yet found.
      double others = Math.max(left - explained, LEAST_RESIDUAL_SHARE * residuals.observedEnergy());
      double variance =
          residuals.variance(others) * symbols / Math.max(symbols - signal.size() - 1, 1);
      double evidence =
          Posterior.evidence(
              explained / (variance * kernel.freedom()),
              prior.snr(best, outside[best], variance),
              kernel.freedom());
      if (!(evidence + prior.logOdds(signal.size()) > 0)) {
        return;
      }
      choose(best);
      left -= explained;
    }
  }

  /** The device that would explain the most, or −1 if none would explain anything. */
  private int strongest() {
    Floats.rowEnergies(correlation, 0, uplink.planes(), devices, energies);
    float[] whole = kernel.pilotEnergies();
    int best = -1;
    float most = 0;
    for (int j = 0; j < devices; j++) {
      if (energies[j] > most * outside[j] && outside[j] > LEAST_PILOT_SHARE * whole[j]) {
        best = j;
        most = energies[j] / outside[j];
      }
    }
    return best;
  }

  private void choose(int device) {
    int column = signal.size();
    float scale = (float) (1 / Math.sqrt(outside[device]));
    extendBasis(device, scale);
    coefficient.devices()[0] = column;
    for (int p = 0; p < uplink.planes(); p++) {
      coefficient.values()[p] = scale * correlation[p * devices + device];
    }
    residuals.multiplier().addProduct(-1, basisOperand, coefficient, correlation, 0);
    Floats.rowEnergies(basis.data(), column * parts * devices, parts, devices, energies);
    Floats.addScaled(-1, energies, 0, outside, 0, devices);
    outside[device] = 0;
    signal.resize(column + 1);
    signal.devices()[column] = device;
  }

  private void extendBasis(int device, float scale) {
    int column = signal.size();
    if (column == basis.columns()) {
      basis =
          new Matrix(
              devices,
              2 * column,
              uplink.complex(),
              Arrays.copyOf(basis.data(), 2 * basis.data().length));
      basisOperand = Operand.of(basis);
    }
    int start = column * parts * devices;
    writeGramColumn(device, start);
    weights.resize(column);
    for (int k = 0; k < column; k++) {
      weights.devices()[k] = k;
      weights.values()[k * parts] = basis.real(device, k);
      if (parts == 2) {
        weights.values()[2 * k + 1] = -basis.imaginary(device, k);
      }
    }
    residuals.multiplier().addProduct(-1, basisOperand, weights, basis.data(), start);
    Floats.scale(scale, basis.data(), start, basis.data(), start, parts * devices);
  }

  private void writeGramColumn(int device, int start) {
    if (gram == null) {
      int pilot = device * parts * uplink.pilotLength();
      residuals
          .multiplier()
          .multiply(kernel.adjoint(), uplink.pilots().data(), pilot, parts, basis.data(), start);
      return;
    }
    weights.resize(1);
    weights.devices()[0] = device;
    Arrays.fill(weights.values(), 0, parts, 0);
    weights.values()[0] = 1;
    Arrays.fill(basis.data(), start, start + parts * devices, 0);
    residuals.multiplier().addProduct(1, gram, weights, basis.data(), start);
  }
}
