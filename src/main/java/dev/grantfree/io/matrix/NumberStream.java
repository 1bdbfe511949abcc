package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.InputFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** A run of binary numbers of one type. It takes no byte of the stream beyond their end. */
final class NumberStream {
  private static final int CHUNK = 1 << 16;

  /** Deflate, which zip, gzip and MAT v7 use, cannot pack more tightly than this. */
  private static final long BEST_PACKING = 1032;

  private final InputStream in;
  private final NumberType type;
  private final ByteBuffer buffer;
  private long unreadBytes;

  NumberStream(InputStream in, NumberType type, ByteOrder order, long count) {
    this.in = in;
    this.type = type;
    this.unreadBytes = count * type.bytes();
    this.buffer = ByteBuffer.allocate((int) Math.min(CHUNK, unreadBytes)).order(order).limit(0);
  }

  /** Exactly {@code count} bytes, to be read in the given order. */
  static ByteBuffer bytes(InputStream in, int count, ByteOrder order) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(order);
  }

  /** The most bytes that so many packed ones can hold. */
  static long mostUnpacked(long packedBytes) {
    return packedBytes * BEST_PACKING;
  }

  /** The most bytes that the file can hold, unpacked if it is gzip. */
  static long mostBytes(Path file) throws IOException {
    return InputFiles.isGzip(file) ? mostUnpacked(Files.size(file)) : Files.size(file);
  }

  /** Refuses, before any memory is spent on it, a shape that the file is too short for. */
  static void checkFileCanHold(String label, int[] shape, int entryBytes, long availableBytes) {
    if (NumericArray.entries(shape) * entryBytes > availableBytes) {
      throw BadInputException.formatted(
          "%s: the header promises %s values, more than the file holds; it is cut off or damaged",
          label, NumericArray.describe(shape));
    }
  }

  double next() throws IOException {
    if (!buffer.hasRemaining()) {
      int length = (int) Math.min(CHUNK, unreadBytes);
      if (length == 0 || in.readNBytes(buffer.array(), 0, length) < length) {
        throw new EOFException();
      }
      unreadBytes -= length;
      buffer.clear().limit(length);
    }
    return type.next(buffer);
  }

  void fill(double[] values) throws IOException {
    for (int i = 0; i < values.length; i++) {
      values[i] = next();
    }
  }
}
