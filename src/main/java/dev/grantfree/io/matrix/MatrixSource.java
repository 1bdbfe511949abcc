package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a matrix lies: a file and, if that holds several, the variable's name. */
public record MatrixSource(Path file, @Nullable String variable) {
  /** Reads {@code FILE} or {@code FILE:NAME}, relative to the working folder. */
  public static MatrixSource parse(String text) {
    return parse(text, Path.of(""));
  }

  /** Reads {@code FILE} or {@code FILE:NAME}. A file whose own name has a colon wins. */
  public static MatrixSource parse(String text, Path folder) {
    int colon = text.lastIndexOf(':');
    boolean driveLetter = colon == 1 && File.separatorChar == '\\';
    boolean named = colon > 0 && !driveLetter && colon < text.length() - 1 && !exists(text, folder);
    try {
      return named
          ? new MatrixSource(folder.resolve(text.substring(0, colon)), text.substring(colon + 1))
          : new MatrixSource(folder.resolve(text), null);
    } catch (InvalidPathException e) {
      throw new BadInputException(text + ": not a file name (" + e.getReason() + ")", e);
    }
  }

  @Override
  public String toString() {
    return variable == null ? file.toString() : file + ":" + variable;
  }

  /** Goes through {@link File}, which unlike {@link Path} takes a colon on Windows. */
  private static boolean exists(String text, Path folder) {
    File file = new File(text);
    return (file.isAbsolute() ? file : new File(folder.toAbsolutePath().toFile(), text)).exists();
  }
}
