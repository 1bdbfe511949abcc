package dev.grantfree.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;

/**
 * Decodes a stream, turns every line end into {@code \n}, and drops byte-order marks, also those
 * left in the middle by joining files. Zero bytes are dropped at the end, and elsewhere if {@code
 * strayZeros} allows them.
 *
 * <p>A byte that is not UTF-8 is read as Windows-1252. This needs no second pass, and it keeps
 * different names different in any legacy code page.
 */
final class TextDecoder extends Reader {
  private static final char BYTE_ORDER_MARK = 0xfeff;
  private static final char DOS_END_OF_FILE = 0x1a;
  private static final char[] LEGACY = legacyCharacters();

  private final InputStream source;
  private final boolean strayZeros;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 14).flip();
  private final CharBuffer chars = CharBuffer.allocate(1 << 14).flip();
  private boolean ended;
  private boolean afterReturn;

  private boolean afterZero;

  TextDecoder(InputStream source, Charset charset, boolean strayZeros) {
    this.source = source;
    this.strayZeros = strayZeros;
    this.decoder = charset.newDecoder();
    if (!charset.equals(StandardCharsets.UTF_8)) {
      decoder.onMalformedInput(CodingErrorAction.REPLACE);
    }
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    int count = 0;
    while (count < length && (chars.hasRemaining() || decodeMore())) {
      int start = offset + count;
      int end = start + Math.min(length - count, chars.remaining());
      chars.get(target, start, end - start);
      for (int i = start; i < end; i++) {
        char next = target[i];
        afterZero |= next == 0;
        if (afterZero && !strayZeros && next > ' ') {
          throw new IOException("there are zero bytes amid the text, so a part may be lost");
        }
        boolean dropped = next == 0 || next == BYTE_ORDER_MARK || next == DOS_END_OF_FILE;
        if (!dropped && !(afterReturn && next == '\n')) {
          target[offset + count++] = next == '\r' ? '\n' : next;
        }
        afterReturn = next == '\r';
      }
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  /** No byte gives more than one character, so the characters always fit. */
  private boolean decodeMore() throws IOException {
    chars.clear();
    while (chars.position() == 0 && !ended) {
      bytes.compact();
      int count = source.read(bytes.array(), bytes.position(), bytes.remaining());
      ended = count < 0;
      bytes.position(bytes.position() + Math.max(count, 0)).flip();
      while (decoder.decode(bytes, chars, ended).isError()) {
        chars.put(LEGACY[bytes.get() & 0xff]);
      }
    }
    return chars.flip().hasRemaining();
  }

  private static char[] legacyCharacters() {
    char[] table = new char[256];
    for (int i = 0; i < table.length; i++) {
      char decoded = new String(new byte[] {(byte) i}, Charset.forName("windows-1252")).charAt(0);
      table[i] = decoded == 0xfffd ? (char) i : decoded;
    }
    return table;
  }
}
