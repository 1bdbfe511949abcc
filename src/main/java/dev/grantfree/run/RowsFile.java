package dev.grantfree.run;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.FileErrors;
import dev.grantfree.io.OutputFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Writes {@code slots.csv} or {@code packets.csv} as the run goes, in flat memory. Rows are
 * appended as they come, so that a killed run leaves one readable file. At the end they are put
 * cell after cell, so that the file does not depend on how cells interleave. For one thread at a
 * time.
 */
final class RowsFile {
  private static final int CHUNK_CHARS = 16 << 10;

  /** The size of one cell's rows. They are ASCII, so a character is a byte. */
  private static final class CellBytes {
    long kept;

    /** Of attempts that were given up, which stand before the rows that are kept. */
    long discarded;
  }

  private final Path file;
  private final String header;
  private final SortedMap<Integer, CellBytes> cells = new TreeMap<>();
  private final Region end;
  private int lastCell;
  private boolean sorted = true;

  /** Creates the file, which must not exist. */
  RowsFile(Path file, String header, List<Integer> indices) {
    this.header = header;
    this.file = file;
    this.end = new Region(header.length());
    indices.forEach(cell -> cells.put(cell, new CellBytes()));
    try {
      Files.writeString(file, header, StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException raced) {
      throw new BadInputException(file + " has just been made by another run", raced);
    } catch (IOException failure) {
      throw FileErrors.writing(file, failure);
    }
  }

  /** Takes a row, which begins with the cell's number. */
  void add(int cell, Consumer<StringBuilder> row) {
    int before = end.rows.length();
    row.accept(end.rows);
    bytesOf(cell).kept += end.rows.length() - before;
    sorted &= cell >= lastCell;
    lastCell = cell;
    if (end.isFull()) {
      flush();
    }
  }

  /** Leaves the cell's rows so far out of the finished file. */
  void discard(int cell) {
    CellBytes bytes = bytesOf(cell);
    sorted &= bytes.kept == 0;
    bytes.discarded += bytes.kept;
    bytes.kept = 0;
  }

  void flush() {
    try (RandomAccessFile out = open(file)) {
      end.writeTo(out);
    } catch (IOException failure) {
      throw failed(failure);
    }
  }

  /** Puts the file in its final order, after the last flush. */
  void sort() {
    try {
      if (!sorted) {
        OutputFiles.replace(file, this::sortInto);
      }
    } catch (IOException failure) {
      throw failed(failure);
    }
  }

  /** One pass will do, as the sizes tell where each cell's rows begin. */
  private void sortInto(Path draft) throws IOException {
    Map<Integer, Region> regions = new TreeMap<>();
    long start = header.length();
    for (Map.Entry<Integer, CellBytes> cell : cells.entrySet()) {
      regions.put(cell.getKey(), new Region(start));
      start += cell.getValue().kept;
    }
    Files.writeString(draft, header, StandardOpenOption.CREATE_NEW);
    try (BufferedReader rows = Files.newBufferedReader(file, US_ASCII);
        RandomAccessFile out = open(draft)) {
      rows.readLine(); // The header.
      for (String row = rows.readLine(); row != null; row = rows.readLine()) {
        int cell = Integer.parseInt(row, 0, row.indexOf(','), 10);
        CellBytes bytes = bytesOf(cell);
        Region region = requireNonNull(regions.get(cell));
        if (bytes.discarded > 0) {
          bytes.discarded -= row.length() + 1;
        } else {
          region.rows.append(row).append('\n');
        }
        if (region.isFull()) {
          region.writeTo(out);
        }
      }
      for (Region region : regions.values()) {
        region.writeTo(out);
      }
    }
  }

  /** Not a channel, which would fail for a run that was stopped by an interrupt. */
  private static RandomAccessFile open(Path path) throws IOException {
    return new RandomAccessFile(path.toFile(), "rw");
  }

  private CellBytes bytesOf(int cell) {
    return requireNonNull(cells.get(cell));
  }

  /** Never bad input: the folder was writable when the run began. */
  private UncheckedIOException failed(IOException failure) {
    return new UncheckedIOException(FileErrors.writing(file, failure).getMessage(), failure);
  }

  /** A place in a file, and the rows that wait to be written there. */
  private static final class Region {
    final StringBuilder rows = new StringBuilder();
    private long position;

    Region(long position) {
      this.position = position;
    }

    boolean isFull() {
      return rows.length() >= CHUNK_CHARS;
    }

    /** Hands whole rows to the system in one call, so that a kill does not fall between two. */
    void writeTo(RandomAccessFile out) throws IOException {
      out.seek(position);
      out.write(rows.toString().getBytes(US_ASCII));
      position += rows.length();
      rows.setLength(0);
    }
  }
}
