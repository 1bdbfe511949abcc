package dev.grantfree.io;

import static dev.grantfree.io.InputFiles.startsWith;

import dev.grantfree.core.BadInputException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;

/**
 * The one place that opens users' text: plain or gzip; UTF-8, UTF-16 or UTF-32, with or without a
 * byte-order mark, or a legacy code page. Every kind of line end arrives as {@code \n}.
 *
 * <p>A file that is missing, unreadable, damaged or no text throws {@link BadInputException}, on
 * opening or in the middle of reading.
 */
public final class TextFiles {
  /** The most characters that {@link #read} takes. */
  private static final int WHOLE_FILE_LIMIT = 16 << 20;

  private static final int HEAD = 4096;

  private TextFiles() {}

  /** Streams a file of any length. The caller limits what it keeps, such as a line's length. */
  public static BufferedReader open(Path file) {
    return open(file, false);
  }

  /** For a log, whose records stand alone. In a matrix, dropping zeros could join two numbers. */
  public static BufferedReader openDroppingZeros(Path file) {
    return open(file, true);
  }

  private static BufferedReader open(Path file, boolean strayZeros) {
    try {
      BufferedInputStream bytes = InputFiles.open(file);
      try {
        Charset charset = charsetOf(file, InputFiles.peek(bytes, HEAD));
        return new BufferedReader(new TextDecoder(bytes, charset, strayZeros), 1 << 16);
      } catch (IOException | RuntimeException e) {
        bytes.close();
        throw e;
      }
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  /** The whole of a small file, such as a scenario or a model. */
  public static String read(Path file) {
    try (Reader reader = open(file)) {
      StringWriter text = new StringWriter();
      if (IOUtils.copyLarge(reader, text, 0, WHOLE_FILE_LIMIT + 1L) > WHOLE_FILE_LIMIT) {
        throw new BadInputException(file + ": larger than 16 MB, the limit for such a file");
      }
      return text.toString();
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private static Charset charsetOf(Path file, byte[] head) {
    refuseKnownBinaries(file, head);
    double[] zeros = new double[4];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 4] += head[i] == 0 ? 4.0 / head.length : 0;
    }
    boolean wide = zeros[1] > 0.5 && zeros[2] > 0.5;
    if (startsWith(head, 0xff, 0xfe, 0, 0) || (wide && zeros[0] < 0.1)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(head, 0, 0, 0xfe, 0xff) || (wide && zeros[3] < 0.1)) {
      return Charset.forName("UTF-32BE");
    }
    double even = (zeros[0] + zeros[2]) / 2;
    double odd = (zeros[1] + zeros[3]) / 2;
    if (startsWith(head, 0xff, 0xfe) || (odd > 0.3 && even < 0.1)) {
      return StandardCharsets.UTF_16LE;
    }
    if (startsWith(head, 0xfe, 0xff) || (even > 0.3 && odd < 0.1)) {
      return StandardCharsets.UTF_16BE;
    }
    if (holdsBinary(head)) {
      throw new BadInputException(file + ": this is a binary file, and text is needed");
    }
    return StandardCharsets.UTF_8;
  }

  /**
   * Text may have a few runs of zero bytes, from a C string or a writer that crashed. A binary file
   * has many, or other control bytes beside them.
   */
  private static boolean holdsBinary(byte[] head) {
    int zeroRuns = 0;
    int controls = 0;
    int others = 0;
    for (int i = 0; i < head.length; i++) {
      if (head[i] == 0) {
        zeroRuns += i == 0 || head[i - 1] != 0 ? 1 : 0;
      } else if (head[i] > 0 && head[i] < 0x1a && !Character.isWhitespace(head[i])) {
        controls++;
      } else {
        others++;
      }
    }
    return zeroRuns > 0 && (8 * (zeroRuns - 1) >= others || 50 * controls > others);
  }

  private static void refuseKnownBinaries(Path file, byte[] head) {
    if (startsWith(head, 'P', 'K', 3, 4) || startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) {
      throw new BadInputException(
          file + ": this is a workbook or a zip archive; save the sheet as CSV, or unpack it");
    }
    if (startsWith(head, 0xfd, '7', 'z', 'X', 'Z')
        || startsWith(head, 0x28, 0xb5, 0x2f, 0xfd)
        || (startsWith(head, 'B', 'Z', 'h') && head.length > 5 && head[4] == '1')) {
      throw new BadInputException(
          file + ": this is packed with xz, zstd or bzip2, and only gzip is read; unpack it first");
    }
  }
}
