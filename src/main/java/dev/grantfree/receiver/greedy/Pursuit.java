package dev.grantfree.receiver.greedy;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes devices out of Y one by one, and keeps what each other device could still explain.
 *
 * <p>The pilots taken span a basis Q, of which only V = AᴴQ is kept. Taking device j adds the
 * column (Aᴴaⱼ − V·V[j]ᴴ)·√(share/dⱼ), where dⱼ is the energy that aⱼ has outside the basis. That
 * column updates all correlations and all d, so no system is solved. A share of 1 projects the
 * pilot out. A smaller one adds it to a covariance Σ, with the correlations σ²AᴴΣ⁻¹Y and d =
 * σ²aᴴΣ⁻¹a.
 */
final class Pursuit {
  // d is found by subtraction, and has no valid digits below this share of the pilot's energy.
  private static final float LEAST_PILOT_SHARE = 1e-4f;

  private final ReceiverBelief belief;
  private final Dimensions dimensions;
  private final @Nullable Operand gram;
  private final Multiplier multiplier;
  private final int devices;
  private final int parts;
  private final SparseRows weights;
  private final SparseRows coefficient;
  private final float[] correlation;
  private final float[] outside;
  private final float[] energies;
  private final float[] lost;
  private final float[] pilot;
  private Matrix basis;
  private Operand basisOperand;
  private int taken;

  /** Works on {@code correlation}, which holds AᴴY at each {@link #start}. */
  Pursuit(ReceiverBelief belief, Multiplier multiplier, float[] correlation) {
    this.belief = belief;
    this.dimensions = belief.dimensions();
    this.gram = belief.operators().gram().orElse(null);
    this.multiplier = multiplier;
    this.devices = dimensions.columns();
    this.parts = dimensions.parts();
    this.weights = new SparseRows(parts, 1);
    this.coefficient = new SparseRows(dimensions.planes(), 1);
    this.coefficient.resize(1);
    this.correlation = correlation;
    this.outside = new float[devices];
    this.energies = new float[devices];
    this.lost = new float[devices];
    this.pilot = new float[parts * dimensions.pilotLength()];
    this.basis = Matrix.zeros(devices, 1, dimensions.complex());
    this.basisOperand = Operand.of(basis);
  }

  void start() {
    taken = 0;
    System.arraycopy(belief.operators().pilotEnergies(), 0, outside, 0, devices);
  }

  /** The device that would explain the most, or −1 if none would explain anything. */
  int strongest() {
    Floats.rowEnergies(correlation, 0, dimensions.planes(), devices, energies);
    int best = -1;
    float most = 0;
    for (int j = 0; j < devices; j++) {
      if (energies[j] > most * outside[j] && isLeft(j)) {
        best = j;
        most = energies[j] / outside[j];
      }
    }
    return best;
  }

  /** Whether the device is neither taken, nor all but spanned by those that are. */
  boolean isLeft(int device) {
    return outside[device] > LEAST_PILOT_SHARE * belief.operators().pilotEnergies()[device];
  }

  /** The energy of Y that the device would explain, as of the last {@link #strongest}. */
  double explained(int device) {
    return energies[device] / outside[device];
  }

  /** d: the energy of the device's pilot outside the basis. */
  double outside(int device) {
    return outside[device];
  }

  void take(int device, double share) {
    float scale = (float) (1 / Math.sqrt(outside[device] / share));
    extendBasis(device, scale);
    coefficient.columns()[0] = taken;
    for (int p = 0; p < dimensions.planes(); p++) {
      coefficient.values()[p] = scale * correlation[p * devices + device];
    }
    multiplier.addProduct(-1, basisOperand, coefficient, correlation, 0);
    Floats.rowEnergies(basis.data(), taken * parts * devices, parts, devices, lost);
    Floats.addScaled(-1, lost, 0, outside, 0, devices);
    outside[device] = 0;
    taken++;
  }

  private void extendBasis(int device, float scale) {
    if (taken == basis.columns()) {
      basis =
          new Matrix(
              devices,
              2 * taken,
              dimensions.complex(),
              Arrays.copyOf(basis.data(), 2 * basis.data().length));
      basisOperand = Operand.of(basis);
    }
    int start = taken * parts * devices;
    writeGramColumn(device, start);
    weights.resize(taken);
    for (int k = 0; k < taken; k++) {
      weights.columns()[k] = k;
      weights.values()[k * parts] = basis.real(device, k);
      if (parts == 2) {
        weights.values()[2 * k + 1] = -basis.imaginary(device, k);
      }
    }
    multiplier.addProduct(-1, basisOperand, weights, basis.data(), start);
    Floats.scale(scale, basis.data(), start, basis.data(), start, parts * devices);
  }

  private void writeGramColumn(int device, int start) {
    if (gram == null) {
      belief.pilots().writeColumn(device, pilot, 0);
      multiplier.multiply(belief.operators().adjoint(), pilot, 0, parts, basis.data(), start);
      return;
    }
    weights.resize(1);
    weights.columns()[0] = device;
    Arrays.fill(weights.values(), 0, parts, 0);
    weights.values()[0] = 1;
    Arrays.fill(basis.data(), start, start + parts * devices, 0);
    multiplier.addProduct(1, gram, weights, basis.data(), start);
  }
}
