package dev.grantfree.scenario;

import com.typesafe.config.Config;
import dev.grantfree.core.Matrix;
import dev.grantfree.io.config.Section;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.NumericArray;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/** Reads {@code cell.pilot-file}. */
final class PilotFile {
  private static final String KEY = "pilot-file";

  private static final LastMatrixFile<Matrix> LAST = new LastMatrixFile<>();

  private PilotFile() {}

  /** The matrix, scaled as a whole to unit mean power, and complex if the channel is. */
  static Matrix read(Section cell, boolean complex, Config given, OptionalInt pool) {
    MatrixSource source = MatrixSource.parse(cell.fileName(KEY));
    Matrix matrix = LAST.get(source, complex, () -> load(source, cell, complex));
    if (pool.orElse(matrix.columns()) != matrix.columns()) {
      throw cell.problem(
          KEY, "has " + matrix.columns() + " pilots, but access.preambles is " + pool.getAsInt());
    }
    requireSizes(
        cell,
        given,
        pool.isPresent()
            ? Map.of("pilot-length", matrix.rows())
            : Map.of("pilot-length", matrix.rows(), "devices", matrix.columns()),
        source
            + " is "
            + NumericArray.describe(matrix.rows(), matrix.columns())
            + " (pilot-length x devices)");
    return matrix;
  }

  /** Refuses a size that the user gave, if it is not the one that a file sets. */
  static void requireSizes(Section cell, Config given, Map<String, Integer> sizes, String shape) {
    new TreeMap<>(sizes)
        .forEach(
            (key, length) -> {
              if (given.hasPath("cell." + key)
                  && cell.integer(key, 1, Integer.MAX_VALUE) != length) {
                throw cell.problem(
                    key,
                    "is "
                        + cell.text(key)
                        + ", but "
                        + shape
                        + "; leave it out, or make the two agree");
              }
            });
  }

  private static Matrix load(MatrixSource source, Section cell, boolean complex) {
    NumericArray array = MatrixFiles.read(source).requireMatrix();
    if (array.complex() && !complex) {
      throw cell.problem(
          KEY, "holds complex values, so it needs cell.channel = rayleigh or path-loss");
    }
    double size = array.rootMeanSquare();
    if (size == 0) {
      throw cell.problem(KEY, "holds only zeros");
    }
    if (complex && !array.complex()) {
      array =
          new NumericArray(array.label(), array.shape(), array.real(), new double[array.size()]);
    }
    return array.toMatrix(1 / size);
  }
}
