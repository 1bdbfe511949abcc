package dev.grantfree.scenario;

import com.typesafe.config.Config;
import dev.grantfree.core.Matrix;
import dev.grantfree.io.config.Section;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.NumericArray;
import java.io.File;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.TreeMap;

/** Reads {@code cell.pilot-file}. */
final class PilotFile {
  private static final String KEY = "pilot-file";

  /** The points of a study name the same file, and must not each read and hold it. */
  private static SoftReference<CachedMatrix> last = new SoftReference<>(null);

  private record Version(MatrixSource source, long modified, long size, boolean complex) {}

  private record CachedMatrix(Version version, Matrix matrix) {}

  private PilotFile() {}

  /** The matrix, scaled as a whole to unit mean power, and complex if the channel is. */
  static synchronized Matrix read(Section cell, boolean complex, Config given) {
    MatrixSource source = MatrixSource.parse(cell.fileName(KEY));
    File file = source.file().toFile();
    Version version = new Version(source, file.lastModified(), file.length(), complex);
    CachedMatrix loaded = last.get();
    if (loaded == null || !loaded.version().equals(version)) {
      loaded = new CachedMatrix(version, load(source, cell, complex));
      last = new SoftReference<>(loaded);
    }
    Matrix matrix = loaded.matrix();
    new TreeMap<>(Map.of("pilot-length", matrix.rows(), "devices", matrix.columns()))
        .forEach(
            (key, length) -> {
              if (given.hasPath("cell." + key)
                  && cell.integer(key, 1, Integer.MAX_VALUE) != length) {
                throw cell.problem(
                    key,
                    "is "
                        + cell.text(key)
                        + ", but "
                        + source
                        + " is "
                        + NumericArray.describe(matrix.rows(), matrix.columns())
                        + " (pilot-length x devices); leave it out, or make the two agree");
              }
            });
    return matrix;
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
