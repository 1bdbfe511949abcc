package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.TextFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The lines of a text matrix, numbered, and limited in length. */
final class TextLines implements Closeable {
  private static final int MAX_LENGTH = 32 << 20;
  private static final int MAX_LINES = 10_000_000;

  private final Path file;
  private final Reader reader;
  private final char[] buffer = new char[1 << 14];
  private int position;
  private int end;
  private long number;

  TextLines(Path file) {
    this.file = file;
    this.reader = TextFiles.open(file);
  }

  /** The next line that is not blank, or null at the end. */
  @Nullable String next() throws IOException {
    String line = nextLine();
    while (line != null && line.isBlank()) {
      line = nextLine();
    }
    return line;
  }

  /** The number of the line last given, from 1. */
  long number() {
    return number;
  }

  /** A complaint about the line last given. */
  BadInputException error(String cause) {
    return new BadInputException(file + ", line " + number + ": " + cause);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private @Nullable String nextLine() throws IOException {
    if (++number > MAX_LINES + 1) {
      throw error("past the limit of ten million lines for a text matrix; save it as .npy or .mat");
    }
    StringBuilder line = new StringBuilder();
    while (position < end || refill()) {
      int start = position;
      while (position < end && buffer[position] != '\n') {
        position++;
      }
      if (line.length() + position - start > MAX_LENGTH) {
        throw error("longer than 32 MB, the limit for a line");
      }
      line.append(buffer, start, position - start);
      if (position < end) {
        position++;
        return line.toString();
      }
    }
    return line.isEmpty() ? null : line.toString();
  }

  private boolean refill() throws IOException {
    position = 0;
    end = reader.read(buffer);
    return end > 0;
  }
}
