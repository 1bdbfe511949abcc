package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a matrix lies: a file and, if that holds several, the variable's name. */
public record MatrixSource(Path file, @Nullable String variable) {

  /** Reads {@code FILE} or {@code FILE:NAME}. A file whose own name has a colon wins. */
  public static MatrixSource parse(String text) {
    int colon = text.lastIndexOf(':');
    boolean driveLetter = colon == 1 && File.separatorChar == '\\';
    // File, unlike Path, takes a colon on Windows.
    boolean named =
        colon > 0 && !driveLetter && colon < text.length() - 1 && !new File(text).exists();
    try {
      return named
          ? new MatrixSource(Path.of(text.substring(0, colon)), text.substring(colon + 1))
          : new MatrixSource(Path.of(text), null);
    } catch (InvalidPathException e) {
      throw new BadInputException(text + ": not a file name (" + e.getReason() + ")", e);
    }
  }

  @Override
  public String toString() {
    return variable == null ? file.toString() : file + ":" + variable;
  }
}
