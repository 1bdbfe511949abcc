package dev.grantfree.receiver.kernel;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import java.util.Arrays;

/** A matrix S that takes m rows to l. */
public sealed interface Sketch {
  /** The sketch size l. */
  int rows();

  /** Writes the planes of S × {@code source} to {@code out}, from {@code to} on. */
  void apply(Matrix source, float[] out, int to, Multiplier multiplier);

  /** Overwrites {@code out} with Sᴴ × the planes of {@code source}, from {@code from} on. */
  void applyAdjoint(float[] source, int from, Matrix out, Multiplier multiplier);

  /** A new matrix, S × {@code source}. */
  default Matrix applyTo(Matrix source) {
    Matrix sketched = Matrix.zeros(rows(), source.columns(), source.complex());
    apply(source, sketched.data(), 0, new Multiplier());
    return sketched;
  }

  /** Entries from N(0, 1/l). */
  static Sketch gaussian(int sketchSize, int pilotLength, Rng rng) {
    return of(Matrix.gaussian(sketchSize, pilotLength, false, 1.0 / sketchSize, rng));
  }

  /** One ±1 in each column, in a random row. */
  static Sketch count(int sketchSize, int pilotLength, Rng rng) {
    int[] buckets = new int[pilotLength];
    float[] signs = new float[pilotLength];
    for (int row = 0; row < pilotLength; row++) {
      buckets[row] = rng.nextInt(sketchSize);
      signs[row] = rng.nextBoolean() ? 1 : -1;
    }
    return new Count(sketchSize, buckets, signs);
  }

  /** Any S; a complex one applies only to complex matrices. */
  static Sketch of(Matrix matrix) {
    return new Dense(Operand.of(matrix));
  }

  /** S given entry by entry. */
  record Dense(Operand matrix) implements Sketch {
    @Override
    public int rows() {
      return matrix.rows();
    }

    @Override
    public void apply(Matrix source, float[] out, int to, Multiplier multiplier) {
      multiplier.multiply(matrix, source.data(), 0, source.planes(), out, to);
    }

    @Override
    public void applyAdjoint(float[] source, int from, Matrix out, Multiplier multiplier) {
      float[] entries = new float[out.planes()];
      for (int row = 0; row < out.rows(); row++) {
        multiplier.adjointRow(matrix, row, source, from, out.planes(), entries, 0);
        for (int p = 0; p < entries.length; p++) {
          out.data()[p * out.rows() + row] = entries[p];
        }
      }
    }
  }

  /** Count Sketch, which touches each entry of its source once. */
  record Count(int rows, int[] buckets, float[] signs) implements Sketch {
    @Override
    public void apply(Matrix source, float[] out, int to, Multiplier multiplier) {
      Arrays.fill(out, to, to + source.planes() * rows, 0);
      float[] data = source.data();
      for (int p = 0; p < source.planes(); p++) {
        for (int row = 0; row < buckets.length; row++) {
          out[to + p * rows + buckets[row]] += signs[row] * data[p * buckets.length + row];
        }
      }
    }

    @Override
    public void applyAdjoint(float[] source, int from, Matrix out, Multiplier multiplier) {
      for (int p = 0; p < out.planes(); p++) {
        for (int row = 0; row < buckets.length; row++) {
          out.data()[p * buckets.length + row] =
              signs[row] * source[from + p * rows + buckets[row]];
        }
      }
    }
  }

  /** Consecutive rows, unchanged; all rows for an exact layer. */
  record Rows(int first, int rows) implements Sketch {
    @Override
    public void apply(Matrix source, float[] out, int to, Multiplier multiplier) {
      for (int p = 0; p < source.planes(); p++) {
        System.arraycopy(source.data(), p * source.rows() + first, out, to + p * rows, rows);
      }
    }

    @Override
    public void applyAdjoint(float[] source, int from, Matrix out, Multiplier multiplier) {
      Arrays.fill(out.data(), 0);
      for (int p = 0; p < out.planes(); p++) {
        System.arraycopy(source, from + p * rows, out.data(), p * out.rows() + first, rows);
      }
    }
  }
}
