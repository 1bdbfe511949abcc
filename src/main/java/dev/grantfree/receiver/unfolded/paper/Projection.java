package dev.grantfree.receiver.unfolded.paper;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.receiver.kernel.Sketch;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;

/**
 * Names the S that a layer uses, so that layers with the same one can share their products.
 *
 * @param firstRow of a block of rows; 0 for the other kinds
 */
record Projection(SketchKind kind, int rows, int firstRow) {
  static Projection of(Schedule schedule, int layer, int pilotLength) {
    if (schedule.isExact(layer)) {
      return new Projection(SketchKind.ROW_BLOCKS, pilotLength, 0);
    }
    if (schedule.sketch() != SketchKind.ROW_BLOCKS) {
      return new Projection(schedule.sketch(), schedule.sketchSize(), 0);
    }
    int rows = Math.min(schedule.sketchSize(), pilotLength);
    int sketchedBefore = layer - schedule.withLayers(layer + 1).exactLayers();
    int block = sketchedBefore % ((pilotLength + rows - 1) / rows);
    return new Projection(SketchKind.ROW_BLOCKS, rows, Math.min(block * rows, pilotLength - rows));
  }

  boolean isIdentity(int pilotLength) {
    return kind == SketchKind.ROW_BLOCKS && rows == pilotLength;
  }

  Matrix draw(int pilotLength, Rng rng) {
    return switch (kind) {
      case GAUSSIAN -> Matrix.gaussian(rows, pilotLength, false, 1.0 / rows, rng);
      case COUNT ->
          Sketch.count(rows, pilotLength, rng).applyTo(block(0, pilotLength, pilotLength));
      case ROW_BLOCKS -> block(firstRow, rows, pilotLength);
      case SHORTLIST -> throw new IllegalArgumentException("the paper's recipe has no shortlist");
    };
  }

  /** Rows of the identity, scaled so that they keep a vector's energy on average. */
  private static Matrix block(int first, int rows, int columns) {
    Matrix block = Matrix.zeros(rows, columns, false);
    for (int row = 0; row < rows; row++) {
      block.set(row, first + row, Math.sqrt((double) columns / rows), 0);
    }
    return block;
  }
}
