package dev.grantfree.scenario;

import dev.grantfree.io.matrix.MatrixSource;
import java.io.File;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Keeps what was made of the matrix file last read. The points of a study name the same file, and
 * must not each read and hold it.
 */
final class LastMatrixFile<T> {
  private record Version(MatrixSource source, long modified, long size, boolean variant) {}

  private SoftReference<Map.Entry<Version, T>> last = new SoftReference<>(null);

  /** {@code variant} tells apart two ways in which {@code reader} may take the same file. */
  synchronized T get(MatrixSource source, boolean variant, Supplier<T> reader) {
    File file = source.file().toFile();
    Version version = new Version(source, file.lastModified(), file.length(), variant);
    Map.Entry<Version, T> loaded = last.get();
    if (loaded == null || !loaded.getKey().equals(version)) {
      loaded = Map.entry(version, reader.get());
      last = new SoftReference<>(loaded);
    }
    return loaded.getValue();
  }
}
