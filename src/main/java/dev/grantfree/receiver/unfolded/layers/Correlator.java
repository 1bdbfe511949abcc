package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Cholesky;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.receiver.kernel.Equations;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import java.util.Arrays;
import java.util.List;

/**
 * One thread's products with one set of {@link Equations}. This class is the direct kernel, and
 * with structured pilots the FFT kernel; the other kernels override what they do differently.
 */
sealed class Correlator permits GramCorrelator, ReferenceCorrelator, ShortlistCorrelator {
  final Equations equations;
  final Multiplier multiplier = new Multiplier();
  final int planes;
  final int rows;
  final int devices;

  /** c = Sy of each loaded observation. */
  float[] targets = new float[0];

  float[] residuals;

  Correlator(Equations equations, int planes) {
    this.equations = equations;
    this.planes = planes;
    this.rows = equations.matrix().rows();
    this.devices = equations.matrix().columns();
    this.residuals = new float[planes * rows];
  }

  static Correlator of(PilotOperators operators, int planes, Equations equations) {
    if (operators.kind() == KernelKind.REFERENCE) {
      return new ReferenceCorrelator(equations, planes);
    }
    Operand gram = equations.gram();
    return gram == null
        ? new Correlator(equations, planes)
        : new GramCorrelator(equations, gram, planes);
  }

  /** Loads {@code count} observations, and returns the work that each one cost. */
  long load(List<Matrix> observations, int first, int count) {
    targets = atLeast(targets, count * planes * rows);
    long before = multiplier.multiplyAdds();
    for (int i = 0; i < count; i++) {
      equations.sketch().apply(observations.get(first + i), targets, i * planes * rows, multiplier);
    }
    return (multiplier.multiplyAdds() - before) / count;
  }

  /** Writes Bᴴ(c − Bx) of each iterate to {@code out}, reading Bᴴ once for all of them. */
  void correlate(List<Iterate> group, float[] out) {
    correlateDirectly(group, 0, group.size(), out);
  }

  /** As {@link #correlate}, for {@code count} of the group from {@code first} on. */
  final void correlateDirectly(List<Iterate> group, int first, int count, float[] out) {
    int length = planes * rows;
    residuals = atLeast(residuals, count * length);
    for (int i = 0; i < count; i++) {
      Iterate iterate = group.get(first + i);
      iterate.residualEnergy = writeResidual(iterate, i * length);
      iterate.correlationStart = (first + i) * planes * devices;
      iterate.work += sweepWork();
    }
    if (equations.weight() != 1) {
      Floats.scale(equations.weight(), residuals, 0, residuals, 0, count * length);
    }
    multiplier.multiply(
        equations.adjoint(), residuals, 0, count * planes, out, first * planes * devices);
  }

  /** ‖c − Bx‖², without the costly product with Bᴴ. */
  final double residualEnergy(Iterate iterate) {
    return writeResidual(iterate, 0);
  }

  /** Sets the values of {@code onto} to its devices' rows of BᴴB × {@code right}. */
  void gramProduct(SparseRows right, SparseRows onto) {
    Arrays.fill(residuals, 0, planes * rows, 0);
    multiplier.addProduct(equations.weight(), equations.matrix(), right, residuals, 0);
    adjointRows(residuals, 0, onto);
  }

  /** Makes {@code gram} BᴴB on the iterate's devices, and its signal their rows of Bᴴc. */
  void normalEquations(Iterate iterate, Cholesky gram) {
    SparseRows signal = iterate.signal;
    gram.selectProducts(equations.matrix(), signal.columns(), signal.size());
    long before = multiplier.multiplyAdds();
    adjointRows(targets, iterate.observation * planes * rows, signal);
    iterate.work += multiplier.multiplyAdds() - before;
  }

  /** The multiply-adds of a product with Bᴴ. */
  final long sweepWork() {
    return equations.adjoint().work() * planes / equations.adjoint().parts();
  }

  /** The multiply-adds of a product with {@code columns} columns of B. */
  final long productWork(int columns) {
    return (long) columns * rows * planes * equations.matrix().parts();
  }

  static float[] atLeast(float[] buffer, int length) {
    return buffer.length < length ? new float[length] : buffer;
  }

  /** Writes c − Bx to the residuals, and returns its energy. */
  final double writeResidual(Iterate iterate, int to) {
    int length = planes * rows;
    System.arraycopy(targets, iterate.observation * length, residuals, to, length);
    long before = multiplier.multiplyAdds();
    multiplier.addProduct(-1, equations.matrix(), iterate.signal, residuals, to);
    iterate.work += multiplier.multiplyAdds() - before;
    return (double) equations.weight() * Floats.dot(residuals, to, residuals, to, length);
  }

  private void adjointRows(float[] right, int from, SparseRows onto) {
    for (int k = 0; k < onto.size(); k++) {
      multiplier.adjointRow(
          equations.matrix(), onto.columns()[k], right, from, planes, onto.values(), k * planes);
    }
  }
}
