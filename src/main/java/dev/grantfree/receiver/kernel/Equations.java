package dev.grantfree.receiver.kernel;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Operand;
import org.jspecify.annotations.Nullable;

/**
 * The system that a layer descends on: B = SA against c = Sy. Shared between threads.
 *
 * @param weight what squared residuals are multiplied by, so that they estimate the exact one
 * @param gram BᴴB, for the gram kernel
 */
public record Equations(
    Sketch sketch, Operand matrix, Operand adjoint, float weight, @Nullable Operand gram) {

  static Equations exact(Matrix pilots, boolean withGram) {
    return of(new Sketch.Rows(0, pilots.rows()), pilots, withGram);
  }

  static Equations sketched(Sketch sketch, Matrix pilots, boolean withGram) {
    return of(sketch, sketch.applyTo(pilots), withGram);
  }

  /** Some rows of the exact equations, without a copy. */
  static Equations rowBlock(Matrix pilots, Operand adjoint, int first, int rows) {
    return new Equations(
        new Sketch.Rows(first, rows),
        Operand.rowsOf(pilots, first, rows),
        adjoint.columnRange(first, rows),
        (float) pilots.rows() / rows,
        null);
  }

  private static Equations of(Sketch sketch, Matrix matrix, boolean withGram) {
    Operand adjoint = Operand.adjointOf(matrix);
    Operand gram = withGram ? Operand.gramOf(matrix, adjoint) : null;
    return new Equations(sketch, Operand.of(matrix), adjoint, 1, gram);
  }
}
