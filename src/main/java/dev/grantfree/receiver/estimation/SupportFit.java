package dev.grantfree.receiver.estimation;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Cholesky;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The linear MMSE estimate of the rows of given devices. With B their pilots and Γ their powers, it
 * is (BᴴB + σ²Γ⁻¹)⁻¹Bᴴy. With more devices than symbols the equal form ΓBᴴ(BΓBᴴ + σ²I)⁻¹y is
 * smaller, and the only one that floats can solve.
 */
public final class SupportFit {
  private final ReceiverBelief belief;
  private final Dictionary pilots;
  private final LinearMap operand;
  private final @Nullable Operand gram;
  private final Multiplier multiplier;
  private final Cholesky cholesky;
  private float[] columns = new float[0];
  private final int parts;
  private final int symbols;
  private final SparseRows weights;
  private final SparseRows bySymbol;
  private final float[] scratch;

  public SupportFit(ReceiverBelief belief, Multiplier multiplier) {
    this.belief = belief;
    this.pilots = belief.pilots();
    this.operand = belief.operators().forward();
    this.gram = belief.operators().gram().orElse(null);
    this.multiplier = multiplier;
    this.cholesky = new Cholesky(pilots.complex(), multiplier);
    this.parts = pilots.parts();
    this.symbols = pilots.rows();
    this.weights = new SparseRows(parts, 0);
    this.bySymbol = new SparseRows(belief.dimensions().planes(), symbols);
    this.bySymbol.resize(symbols);
    Arrays.setAll(bySymbol.columns(), symbol -> symbol);
    this.scratch = new float[symbols * belief.dimensions().planes()];
  }

  /** Sets the values of {@code signal}'s devices. */
  public void fit(Matrix observation, SparseRows signal) {
    if (signal.size() <= symbols) {
      fitByDevices(observation, signal);
    } else {
      fitBySymbols(observation, signal);
    }
  }

  private void fitByDevices(Matrix observation, SparseRows signal) {
    int[] support = signal.columns();
    if (gram == null) {
      cholesky.selectProducts(operand, support, signal.size());
    } else {
      cholesky.select(gram, support, signal.size());
    }
    for (int j = 0; j < signal.size(); j++) {
      cholesky.add(
          j, j, 0, (float) (belief.conditions().noiseVariance() / belief.power(support[j])));
    }
    cholesky.factor();
    correlate(observation.data(), signal);
    cholesky.solve(signal);
  }

  private void fitBySymbols(Matrix observation, SparseRows signal) {
    int length = parts * symbols;
    if (columns.length < signal.size() * length) {
      columns = new float[2 * signal.size() * length];
    }
    for (int k = 0; k < signal.size(); k++) {
      pilots.writeColumn(signal.columns()[k], columns, k * length);
    }
    cholesky.reset(symbols);
    for (int j = 0; j < symbols; j++) {
      covarianceColumn(j, signal);
      for (int part = 0; part < parts; part++) {
        for (int i = j; i < symbols; i++) {
          cholesky.add(i, j, part, scratch[part * symbols + i]);
        }
      }
      cholesky.add(j, j, 0, (float) belief.conditions().noiseVariance());
    }
    cholesky.factor();
    bySymbol.gatherFrom(observation.data(), 0, symbols);
    cholesky.solve(bySymbol);
    Arrays.fill(scratch, 0);
    bySymbol.addTo(1, scratch, 0, symbols);
    correlate(scratch, signal);
    for (int i = 0; i < signal.size() * signal.planes(); i++) {
      signal.values()[i] *= (float) belief.power(signal.columns()[i / signal.planes()]);
    }
  }

  /** Writes a column of BΓBᴴ to the scratch array. */
  private void covarianceColumn(int symbol, SparseRows signal) {
    weights.resize(signal.size());
    for (int k = 0; k < signal.size(); k++) {
      float power = (float) belief.power(signal.columns()[k]);
      weights.columns()[k] = k;
      for (int part = 0; part < parts; part++) {
        weights.values()[k * parts + part] =
            (1 - 2 * part) * power * columns[(k * parts + part) * symbols + symbol];
      }
    }
    Arrays.fill(scratch, 0, parts * symbols, 0);
    multiplier.addProduct(
        1, Operand.over(columns, symbols, signal.size(), parts), weights, scratch, 0);
  }

  private void correlate(float[] right, SparseRows signal) {
    int planes = signal.planes();
    for (int k = 0; k < signal.size(); k++) {
      multiplier.adjointRow(
          operand, signal.columns()[k], right, 0, planes, signal.values(), k * planes);
    }
  }
}
