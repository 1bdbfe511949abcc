package dev.grantfree.run;

import static java.util.Objects.requireNonNull;

import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.FileErrors;
import dev.grantfree.measure.SlotRecord;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Writes {@code slots.csv} as the run goes, in flat memory. Rows stand cell after cell, so that the
 * file does not depend on how cells interleave: the first cell writes to the file itself, and each
 * other to a part that is appended at the end.
 */
final class SlotsFile implements RunObserver {
  private static final int CHUNK_CHARS = 16 << 10;

  private record Part(Path file, StringBuilder rows) {}

  private final Path file;
  private final SortedMap<Integer, Part> parts = new TreeMap<>();

  /** Creates the file, which must not exist. */
  SlotsFile(Path file, List<Integer> cells) {
    this.file = file;
    int first = Collections.min(cells);
    for (int cell : cells) {
      Path target = cell == first ? file : file.resolveSibling("slots-of-cell-" + cell + ".part");
      parts.put(cell, new Part(target, new StringBuilder()));
    }
    try {
      Files.writeString(file, SlotRows.HEADER, StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException raced) {
      throw new BadInputException(file + " has just been made by another run", raced);
    } catch (IOException failure) {
      throw FileErrors.writing(file, failure);
    }
  }

  @Override
  public void onSlot(SlotRecord slot) {
    Part part = requireNonNull(parts.get(slot.cell()));
    SlotRows.append(slot, part.rows());
    if (part.rows().length() >= CHUNK_CHARS) {
      flush(part);
    }
  }

  void forget(int cell) {
    Part part = requireNonNull(parts.get(cell));
    part.rows().setLength(0);
    try {
      Files.writeString(part.file(), part.file().equals(file) ? SlotRows.HEADER : "");
    } catch (IOException failure) {
      throw FileErrors.writing(part.file(), failure);
    }
  }

  /** Writes what is left, once no more slots come. */
  void finish() {
    try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
      for (Part part : parts.values()) {
        if (!part.file().equals(file) && Files.exists(part.file())) {
          Files.copy(part.file(), out);
          Files.delete(part.file());
        }
        out.write(part.rows().toString().getBytes(StandardCharsets.UTF_8));
      }
    } catch (IOException failure) {
      throw FileErrors.writing(file, failure);
    }
  }

  private static void flush(Part part) {
    try {
      Files.writeString(
          part.file(), part.rows(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException failure) {
      throw new UncheckedIOException(
          FileErrors.writing(part.file(), failure).getMessage(), failure);
    }
    part.rows().setLength(0);
  }
}
