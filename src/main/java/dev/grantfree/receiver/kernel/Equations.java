package dev.grantfree.receiver.kernel;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CoarseAdjoint;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Operand;
import dev.grantfree.linalg.Transform;
import org.jspecify.annotations.Nullable;

/**
 * The equations Bx = c on which a layer takes a gradient step, with B = SA and c = Sy. Shared
 * between threads.
 *
 * @param weight what squared residuals are multiplied by, so that they estimate the exact one
 * @param gram BᴴB, for the gram kernel
 * @param coarse a quicker Bᴴ for the gram kernel's first product, where that pays
 */
public record Equations(
    Sketch sketch,
    LinearMap matrix,
    LinearMap adjoint,
    float weight,
    @Nullable Operand gram,
    @Nullable CoarseAdjoint coarse) {
  static Equations exact(Dictionary pilots, int planes, boolean withGram) {
    Sketch all = new Sketch.Rows(0, pilots.rows());
    return pilots instanceof Transform transform
        ? computed(all, transform, 1)
        : stored(all, pilots.toMatrix(), withGram, planes);
  }

  /** For the pilots that one of many access points serves. */
  static Equations ofAccessPoint(Matrix pilots) {
    return new Equations(
        new Sketch.Rows(0, pilots.rows()),
        Operand.of(pilots),
        Operand.adjointOf(pilots, true),
        1,
        null,
        null);
  }

  static Equations sketched(Sketch sketch, Dictionary pilots, int planes, boolean withGram) {
    return pilots instanceof Transform transform
        ? computed(sketch, new SketchedTransform(sketch, transform), 1)
        : stored(sketch, sketch.applyTo(pilots.toMatrix()), withGram, planes);
  }

  /** Some rows of the exact equations, without a copy. */
  static Equations rowBlock(Dictionary pilots, LinearMap adjoint, int first, int rows) {
    Sketch block = new Sketch.Rows(first, rows);
    float weight = (float) pilots.rows() / rows;
    return adjoint instanceof Operand stored
        ? new Equations(
            block,
            Operand.rowsOf(pilots.toMatrix(), first, rows),
            stored.columnRange(first, rows),
            weight,
            null,
            null)
        : computed(block, new SketchedTransform(block, (Transform) pilots), weight);
  }

  private static Equations computed(Sketch sketch, Transform matrix, float weight) {
    return new Equations(sketch, matrix, new Transform.Adjoint(matrix), weight, null, null);
  }

  private static Equations stored(Sketch sketch, Matrix matrix, boolean withGram, int planes) {
    Operand adjoint = Operand.adjointOf(matrix);
    Operand gram = withGram ? Operand.gramOf(matrix, adjoint) : null;
    return new Equations(
        sketch,
        Operand.of(matrix),
        adjoint,
        1,
        gram,
        withGram ? CoarseAdjoint.of(matrix, planes) : null);
  }
}
