package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Cholesky;
import dev.grantfree.linalg.CoarseAdjoint;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Operand;
import dev.grantfree.receiver.kernel.Equations;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The gram kernel: with b = Bᴴc and G = BᴴB, the correlation is g = b − Gx, which reads one column
 * of G for each non-zero of x, and ‖r‖² = ‖c‖² − ⟨x, b⟩ − ⟨x, g⟩. Where x has about as many
 * non-zeros as B has rows, the direct product is less work, and is taken instead.
 */
final class GramCorrelator extends Correlator {
  // Below this share of ‖c‖², the difference that gives ‖r‖² has too few digits left.
  private static final double SMALLEST_RESIDUAL_SHARE = 2e-5;

  private static final double SMALLEST_SHARE_IF_COARSE = 1e-4;

  private final Operand gram;
  private final float[] product;
  private float[] matched = new float[0];
  private float[] targetEnergies = new float[0];
  private final BitSet isExact = new BitSet();

  GramCorrelator(Equations equations, Operand gram, int planes) {
    super(equations, planes);
    this.gram = gram;
    this.product = new float[planes * devices];
  }

  @Override
  long load(List<Matrix> observations, int first, int count) {
    long work = super.load(observations, first, count);
    matched = atLeast(matched, count * planes * devices);
    targetEnergies = atLeast(targetEnergies, count);
    CoarseAdjoint coarse = equations.coarse();
    if (coarse == null) {
      multiplier.multiply(equations.adjoint(), targets, 0, count * planes, matched, 0);
    }
    for (int i = 0; coarse != null && i < count; i++) {
      coarse.multiply(targets, i * rows, matched, i * devices);
    }
    isExact.set(0, count, coarse == null);
    for (int i = 0, length = planes * rows; i < count; i++) {
      targetEnergies[i] = Floats.dot(targets, i * length, targets, i * length, length);
    }
    return work + productWork(devices);
  }

  @Override
  void correlate(List<Iterate> group, float[] out) {
    for (int i = 0; i < group.size(); i++) {
      int nonZeros = group.get(i).signal.size();
      if (gramWork(nonZeros) > productWork(nonZeros + devices)) {
        correlateDirectly(group, i, 1, out);
      } else {
        correlate(group.get(i), out, i * planes * devices);
      }
    }
  }

  private void correlate(Iterate iterate, float[] out, int to) {
    SparseRows signal = iterate.signal;
    int from = iterate.observation * planes * devices;
    System.arraycopy(matched, from, out, to, planes * devices);
    multiplier.addProduct(-1, gram, signal, out, to);
    iterate.work += gramWork(signal.size());
    iterate.correlationStart = to;

    double whole = targetEnergies[iterate.observation];
    double left = whole - signal.dot(matched, from, devices) - signal.dot(out, to, devices);
    boolean exact = isExact.get(iterate.observation);
    iterate.residualEnergy =
        left < (exact ? SMALLEST_RESIDUAL_SHARE : SMALLEST_SHARE_IF_COARSE) * whole
            ? residualEnergy(iterate)
            : left;
    if (!exact && iterate.residualEnergy < CoarseAdjoint.LEAST_RESIDUAL_SHARE * whole) {
      multiplier.multiply(
          equations.adjoint(), targets, iterate.observation * rows, 1, matched, from);
      iterate.work += sweepWork();
      isExact.set(iterate.observation);
      correlate(iterate, out, to);
    }
  }

  private long gramWork(int columns) {
    return (long) columns * devices * planes * gram.parts();
  }

  @Override
  void gramProduct(SparseRows right, SparseRows onto) {
    Arrays.fill(product, 0);
    multiplier.addProduct(1, gram, right, product, 0);
    onto.gatherFrom(product, 0, devices);
  }

  @Override
  void normalEquations(Iterate iterate, Cholesky system) {
    SparseRows signal = iterate.signal;
    system.select(gram, signal.columns(), signal.size());
    signal.gatherFrom(matched, iterate.observation * planes * devices, devices);
  }
}
