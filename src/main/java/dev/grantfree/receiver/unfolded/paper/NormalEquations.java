package dev.grantfree.receiver.unfolded.paper;

import dev.grantfree.core.Matrix;
import java.nio.FloatBuffer;
import java.util.List;

/**
 * BᴴB and Bᴴc, for B = SA and each c = Sy of a mini-batch. It lives in the workspace that is open
 * when it is made.
 *
 * <p>ND4J has no complex type, so a complex B becomes the real [Re −Im; Im Re], which acts on
 * planes just as they lie.
 */
final class NormalEquations {
  private final OffHeap matrix;
  private final OffHeap signals;
  private final OffHeap images;
  private final int batchColumns;
  private final float[][] matched;

  /** Makes room to multiply the signals of {@code models} at once. */
  NormalEquations(MiniBatch batch, Projection projection, int models) {
    Matrix pilots = batch.pilots();
    Matrix targets = batch.observations();
    if (!projection.isIdentity(pilots.rows())) {
      OffHeap sketch = OffHeap.of(batch.sketchMatrix(projection));
      pilots = sketched(sketch, projection.rows(), pilots);
      targets = sketched(sketch, projection.rows(), targets);
    }
    this.matrix = realForm(pilots);
    this.batchColumns = targets.columns();
    this.signals = new OffHeap(pilots.planes(), models * batchColumns);
    this.images = new OffHeap(pilots.parts() * pilots.rows(), models * batchColumns);
    this.matched = new float[targets.planes()][pilots.columns()];
    images.floats().put(targets.data());
    correlateImages(List.<float[][]>of(matched));
  }

  /** The planes of Bᴴc, slot after slot. */
  float[][] matched() {
    return matched;
  }

  /** Sets each of {@code results} to BᴴB times its twin in {@code rights}, in one wide product. */
  void multiply(List<float[][]> rights, List<float[][]> results) {
    FloatBuffer buffer = signals.floats();
    for (float[][] planes : rights) {
      for (float[] plane : planes) {
        buffer.put(plane);
      }
    }
    images.setProduct(matrix, false, signals, rights.size() * batchColumns);
    correlateImages(results);
  }

  private void correlateImages(List<float[][]> results) {
    signals.setProduct(matrix, true, images, results.size() * batchColumns);
    FloatBuffer buffer = signals.floats();
    for (float[][] planes : results) {
      for (float[] plane : planes) {
        buffer.get(plane);
      }
    }
  }

  private static Matrix sketched(OffHeap sketch, int rows, Matrix source) {
    OffHeap product = new OffHeap(rows, source.planes());
    product.setProduct(sketch, false, OffHeap.of(source), source.planes());
    Matrix result = Matrix.zeros(rows, source.columns(), source.complex());
    product.floats().get(result.data());
    return result;
  }

  private static OffHeap realForm(Matrix source) {
    if (!source.complex()) {
      return OffHeap.of(source);
    }
    int rows = source.rows();
    OffHeap form = new OffHeap(2 * rows, 2 * source.columns());
    FloatBuffer buffer = form.floats().put(source.data());
    for (int column = 0; column < source.columns(); column++) {
      for (int row = 0; row < rows; row++) {
        buffer.put(-source.imaginary(row, column));
      }
      buffer.put(source.data(), 2 * column * rows, rows);
    }
    return form;
  }
}
