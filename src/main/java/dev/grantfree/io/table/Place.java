package dev.grantfree.io.table;

import dev.grantfree.core.BadInputException;
import java.nio.file.Path;

/** A line of a user's file, counted from 1. */
public record Place(Path file, long line) {
  public BadInputException error(String cause) {
    return new BadInputException(this + ": " + cause);
  }

  @Override
  public String toString() {
    return file + ", line " + line;
  }
}
