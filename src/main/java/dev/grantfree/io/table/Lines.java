package dev.grantfree.io.table;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lines of a text that are not blank, numbered, and limited in length. */
public final class Lines {
  private static final int MAX_BLANK = 10_000_000;

  /** A spreadsheet's errors, such as #N/A and ###, are cells. */
  private static final Pattern COMMENT =
      Pattern.compile("\\s*(#(?!N/A|[A-Z/0]+[!?]|#+[,;\t])|%|//|```)");

  private final Path file;
  private final Reader text;
  private final int maxLength;
  private final char[] buffer = new char[1 << 14];
  private int position;
  private int end;
  private long number;

  /** The text comes from {@link dev.grantfree.io.TextFiles#open}, and the caller closes it. */
  public Lines(Path file, Reader text, int maxLength) {
    this.file = file;
    this.text = text;
    this.maxLength = maxLength;
  }

  public static boolean isComment(String line) {
    // Nearly every line starts with a letter or digit, and needs no pattern.
    return !line.isEmpty()
        && !Character.isLetterOrDigit(line.charAt(0))
        && COMMENT.matcher(line).lookingAt();
  }

  /** Null at the end. */
  public @Nullable String next() throws IOException {
    for (int blank = 0; blank <= MAX_BLANK; blank++) {
      String line = nextEvenIfBlank();
      if (line == null || !line.isBlank()) {
        return line;
      }
    }
    throw place().error("past the limit of ten million lines in a row that are blank");
  }

  /** Where the line last given is. */
  public Place place() {
    return new Place(file, number);
  }

  /** Refuses a record of endless length before it fills the heap. */
  void checkLength(int length, Place start) {
    if (length > maxLength) {
      throw start.error(
          "the record is longer than " + maxLength + " characters, the limit for a line");
    }
  }

  /** Null at the end. */
  public @Nullable String nextEvenIfBlank() throws IOException {
    number++;
    StringBuilder line = new StringBuilder();
    while (position < end || refill()) {
      int start = position;
      while (position < end && buffer[position] != '\n') {
        position++;
      }
      checkLength(line.length() + position - start, place());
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
    end = text.read(buffer);
    return end > 0;
  }
}
