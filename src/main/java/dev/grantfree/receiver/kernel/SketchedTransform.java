package dev.grantfree.receiver.kernel;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Scratch;
import dev.grantfree.linalg.Transform;

/** SA for pilots that are not stored. It applies A and then S, so it is no quicker than A alone. */
final class SketchedTransform extends Transform {
  private static final ThreadLocal<Multiplier> MULTIPLIERS =
      ThreadLocal.withInitial(Multiplier::new);

  private final Sketch sketch;
  private final Transform pilots;
  private final Scratch bySymbol;

  SketchedTransform(Sketch sketch, Transform pilots) {
    this.sketch = sketch;
    this.pilots = pilots;
    this.bySymbol = new Scratch(2 * pilots.rows());
  }

  @Override
  public int rows() {
    return sketch.rows();
  }

  @Override
  public int columns() {
    return pilots.columns();
  }

  @Override
  public long work() {
    return pilots.work() + (sketch instanceof Sketch.Dense dense ? 2 * dense.matrix().work() : 0);
  }

  @Override
  public void forward(float[] x, int from, float[] out, int to) {
    pilots.forward(x, from, bySymbol.get(), 0);
    sketch.apply(symbols(), out, to, MULTIPLIERS.get());
  }

  @Override
  public void backward(float[] z, int from, float[] out, int to) {
    sketch.applyAdjoint(z, from, symbols(), MULTIPLIERS.get());
    pilots.backward(bySymbol.get(), 0, out, to);
  }

  @Override
  public void writeColumn(int column, float[] out, int to) {
    pilots.writeColumn(column, bySymbol.get(), 0);
    sketch.apply(symbols(), out, to, MULTIPLIERS.get());
  }

  @Override
  public float[] fingerprint() {
    return select(new int[] {0, columns() - 1}).data();
  }

  private Matrix symbols() {
    return new Matrix(pilots.rows(), 1, true, bySymbol.get());
  }
}
