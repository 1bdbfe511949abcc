package dev.grantfree.receiver.unfolded.paper;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.Transmission;
import java.util.Arrays;
import java.util.List;

/**
 * The element-wise half of one model's layers on a mini-batch, forwards and backwards.
 *
 * <p>A layer forms g = Bᴴc − BᴴBx and z = x + ηg, and then x′ = f·z on each row, with f = max(0, 1
 * − λ/‖z‖). Let δ′ be the loss's gradient by x′, and u = ⟨z, δ′⟩/‖z‖ on the rows where f > 0. Then
 * ∂/∂λ = −Σu, δz = f·δ′ + λ·u·z/‖z‖², ∂/∂η = ⟨δz, g⟩, and δ = δz − ηBᴴB·δz.
 *
 * <p>Every plane is an array of its own, as the JIT vectorises only loops whose arrays share an
 * index.
 */
final class DenseLayers {
  // Keeps a row of zeros from dividing zero by zero.
  private static final float LEAST_ENERGY = 1e-30f;

  // Any factor above zero, times this, is at least one.
  private static final float SATURATING = 1e20f;

  private final int planes;
  private final float[][] state;
  private final float[][][] descents;
  private final float[][][] stepped;
  private final float[] inverseNorms;
  private final float[] factors;
  private final float[] along;

  /** Makes room for {@code remembered} layers: all of them if it is to go backwards, else one. */
  DenseLayers(int devices, int planes, int slots, int remembered) {
    this.planes = planes;
    this.state = new float[slots * planes][devices];
    this.descents = new float[remembered][slots * planes][devices];
    this.stepped = new float[remembered][slots * planes][devices];
    this.inverseNorms = new float[devices];
    this.factors = new float[devices];
    this.along = new float[devices];
  }

  /** x on the way forwards, and δ on the way back. */
  float[][] state() {
    return state;
  }

  /** Where {@code layer} expects BᴴB times the {@link #state}. */
  float[][] product(int layer) {
    return descents[layer % descents.length];
  }

  /** Sets x to zero, and so the first layer's product too. */
  void reset() {
    for (int p = 0; p < state.length; p++) {
      Arrays.fill(state[p], 0);
      Arrays.fill(descents[0][p], 0);
    }
  }

  void forward(int layer, float[][] matched, float eta, float lambda) {
    float[][] z = stepped[layer % stepped.length];
    for (int first = 0; first < state.length; first += planes) {
      for (int p = first; p < first + planes; p++) {
        step(matched[p], product(layer)[p], state[p], eta, z[p]);
      }
      findFactors(z, first, lambda);
      for (int p = first; p < first + planes; p++) {
        multiply(factors, z[p], state[p]);
      }
    }
  }

  /** Adds {@code factor} times the true signals to the state. */
  void addTruth(float factor, List<Transmission> slots) {
    for (int slot = 0; slot < slots.size(); slot++) {
      SparseRows truth = slots.get(slot).signal();
      for (int i = 0; i < truth.size() * planes; i++) {
        state[slot * planes + i % planes][truth.columns()[i / planes]] +=
            factor * truth.values()[i];
      }
    }
  }

  double energy(int slot) {
    double sum = 0;
    for (int p = slot * planes; p < (slot + 1) * planes; p++) {
      sum += dot(state[p], state[p]);
    }
    return sum;
  }

  /** Takes δ′ to δz, and returns the loss's derivative by λ. */
  double backThroughShrinkage(int layer, float lambda) {
    float[][] z = stepped[layer];
    double derivative = 0;
    for (int first = 0; first < state.length; first += planes) {
      findFactors(z, first, lambda);
      Arrays.fill(along, 0);
      for (int p = first; p < first + planes; p++) {
        addProducts(z[p], state[p], along);
      }
      keepSurvivors(factors, along);
      derivative -= dot(along, inverseNorms);
      toRadialPart(lambda, inverseNorms, along);
      for (int p = first; p < first + planes; p++) {
        multiply(factors, state[p], state[p]);
        addProducts(along, z[p], state[p]);
      }
    }
    return derivative;
  }

  /** The loss's derivative by η, while the state is δz and before the layer's product is reused. */
  double stepDerivative(int layer) {
    double derivative = 0;
    for (int p = 0; p < state.length; p++) {
      derivative += dot(state[p], descents[layer][p]);
    }
    return derivative;
  }

  /** Takes δz to δ. */
  void backThroughStep(int layer, float eta) {
    for (int p = 0; p < state.length; p++) {
      Floats.addScaled(-eta, product(layer)[p], 0, state[p], 0, state[p].length);
    }
  }

  private void findFactors(float[][] z, int first, float lambda) {
    Arrays.fill(inverseNorms, LEAST_ENERGY);
    for (int p = first; p < first + planes; p++) {
      addProducts(z[p], z[p], inverseNorms);
    }
    toFactors(lambda, inverseNorms, factors);
  }

  private static void step(float[] matched, float[] descent, float[] x, float eta, float[] z) {
    for (int i = 0; i < z.length; i++) {
      descent[i] = matched[i] - descent[i];
      z[i] = x[i] + eta * descent[i];
    }
  }

  /** Also turns the rows' energies into the inverses of their norms. */
  private static void toFactors(float lambda, float[] energies, float[] factors) {
    for (int i = 0; i < factors.length; i++) {
      energies[i] = 1 / (float) Math.sqrt(energies[i]);
      factors[i] = Math.max(0f, 1 - lambda * energies[i]);
    }
  }

  private static void keepSurvivors(float[] factors, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= Math.min(1f, SATURATING * factors[i]);
    }
  }

  private static void toRadialPart(float lambda, float[] inverseNorms, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] * inverseNorms[i] * lambda * inverseNorms[i] * inverseNorms[i];
    }
  }

  private static void multiply(float[] a, float[] b, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * b[i];
    }
  }

  private static void addProducts(float[] a, float[] b, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] += a[i] * b[i];
    }
  }

  private static float dot(float[] a, float[] b) {
    return Floats.dot(a, 0, b, 0, a.length);
  }
}
