package dev.grantfree.io;

import dev.grantfree.core.BadInputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.input.ProxyInputStream;

/** Opens the bytes of a user's file, unpacking gzip whatever the file is called. */
public final class InputFiles {
  private static final int BUFFER = 1 << 16;

  /** Any gzip file may unpack to this many bytes. */
  private static final long ALWAYS_UNPACKED = 256L << 20;

  /** Beyond that, to this multiple of its own size. Real logs pack by 10 to 50. */
  private static final long MAX_RATIO = 200;

  private InputFiles() {}

  /** The stream throws {@link BadInputException} if the file is damaged or unpacks too far. */
  public static BufferedInputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": this is a folder, and a file is needed");
    }
    BufferedInputStream bytes = guard(Files.newInputStream(file), file, Long.MAX_VALUE);
    try {
      if (!startsWith(peek(bytes, 2), 0x1f, 0x8b)) {
        return bytes;
      }
      return guard(new GZIPInputStream(bytes, BUFFER), file, unpackingLimit(file));
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  public static long unpackingLimit(Path file) throws IOException {
    return Math.max(ALWAYS_UNPACKED, MAX_RATIO * Files.size(file));
  }

  public static boolean isGzip(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file)) {
      return startsWith(bytes.readNBytes(2), 0x1f, 0x8b);
    }
  }

  public static byte[] peek(BufferedInputStream bytes, int count) throws IOException {
    bytes.mark(count);
    byte[] head = bytes.readNBytes(count);
    bytes.reset();
    return head;
  }

  public static boolean startsWith(byte[] head, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i == head.length || head[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }

  private static BufferedInputStream guard(InputStream bytes, Path file, long limit) {
    return new BufferedInputStream(new Guarded(bytes, file, limit), BUFFER);
  }

  /** Limits the bytes read, and turns an I/O failure into a message that names the file. */
  private static final class Guarded extends ProxyInputStream {
    private final Path file;
    private final long limit;
    private long count;

    Guarded(InputStream bytes, Path file, long limit) {
      super(bytes);
      this.file = file;
      this.limit = limit;
    }

    /** Makes gzip look for a further member; the JDK's own answer fails on a pipe. */
    @Override
    public int available() {
      return 1;
    }

    @Override
    public long skip(long bytes) throws IOException {
      long skipped = super.skip(Math.min(bytes, 1 << 24));
      afterRead((int) skipped);
      return skipped;
    }

    @Override
    protected void afterRead(int bytes) {
      count += Math.max(bytes, 0);
      if (count > limit) {
        throw BadInputException.formatted(
            "%s: it unpacks to more than %s, the limit for a gzip file of its size; unpack it first",
            file, FileUtils.byteCountToDisplaySize(limit));
      }
    }

    @Override
    protected void handleIOException(IOException failure) {
      throw FileErrors.reading(file, failure);
    }
  }
}
