package dev.grantfree.io.log;

import dev.grantfree.core.BadInputException;
import java.io.Reader;
import java.nio.file.Path;
import org.apache.commons.io.input.ProxyReader;

/**
 * Refuses a record of endless length, such as an unclosed quote makes, before it fills the heap.
 */
final class BoundedReader extends ProxyReader {
  static final int MAX_RECORD = 4_000_000;

  /** Twice what a spreadsheet can leave below its data. */
  static final int MAX_EMPTY_ROWS = 2_100_000;

  private final Path file;
  private long line;
  private long count;
  private long emptyRows;

  BoundedReader(Reader text, Path file) {
    super(text);
    this.file = file;
  }

  void recordEndedAt(long endLine, boolean empty) {
    line = endLine;
    count = 0;
    emptyRows = empty ? emptyRows + 1 : 0;
    if (emptyRows > MAX_EMPTY_ROWS) {
      throw tooEmpty(file, line);
    }
  }

  static BadInputException tooEmpty(Path file, long line) {
    return new BadInputException(
        file
            + ", line "
            + line
            + ": more than "
            + MAX_EMPTY_ROWS
            + " entries in a row hold no packet, the limit");
  }

  static BadInputException tooLong(Path file, long line) {
    return new BadInputException(
        file
            + ", line "
            + line
            + ": the record is longer than "
            + MAX_RECORD
            + " characters, the limit");
  }

  @Override
  protected void afterRead(int characters) {
    count += characters;
    if (count > MAX_RECORD) {
      throw tooLong(file, line + 1);
    }
  }
}
