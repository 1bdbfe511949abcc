package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import org.apache.commons.io.input.BoundedInputStream;

/** The tagged data elements of a MAT v5 stream, read one after another. */
final class Mat5Elements {

  static final int MATRIX = 14;
  static final int COMPRESSED = 15;

  private static final int MAX_DESCRIPTION_BYTES = 1 << 20;

  private final String label;
  private final BoundedInputStream in;
  private final ByteOrder order;
  private final long mostBytes;

  /** An element's type, and the length of its content. */
  record Tag(int type, long bytes) {}

  Mat5Elements(String label, InputStream in, ByteOrder order, long mostBytes) throws IOException {
    this.label = label;
    this.mostBytes = mostBytes;
    this.in = BoundedInputStream.builder().setInputStream(in).get();
    this.order = order;
  }

  long position() {
    return in.getCount();
  }

  void skipTo(long position) throws IOException {
    if (position < position()) {
      throw damaged();
    }
    in.skipNBytes(position - position());
  }

  /** The next tag. Elements start at multiples of eight; a short one shares them with its tag. */
  Tag tag() throws IOException {
    skipTo((position() + 7) & ~7L);
    int first = integer();
    return first >>> 16 != 0
        ? new Tag(first & 0xffff, first >>> 16)
        : new Tag(first, Integer.toUnsignedLong(integer()));
  }

  /** An element that holds names. */
  byte[] text() throws IOException {
    return NumberStream.bytes(in, (int) shortTag().bytes, order).array();
  }

  /** An element that holds flags or lengths. */
  int[] integers() throws IOException {
    int[] values = new int[(int) shortTag().bytes / Integer.BYTES];
    NumberStream.bytes(in, values.length * Integer.BYTES, order).asIntBuffer().get(values);
    return values;
  }

  /** How many numbers the element has, as far as the stream can hold them. */
  long count(Tag tag) {
    return Math.min(tag.bytes, mostBytes) / type(tag).bytes();
  }

  double[] numbers(Tag tag) throws IOException {
    if (tag.bytes > mostBytes) {
      throw damaged();
    }
    int count = (int) Math.min(count(tag), Integer.MAX_VALUE);
    double[] values = count == 0 ? new double[0] : NumericArray.zeros(label, false, count).real();
    fill(tag, values);
    return values;
  }

  void fill(Tag tag, double[] values) throws IOException {
    if (count(tag) != values.length) {
      throw damaged();
    }
    new NumberStream(in, type(tag), order, values.length).fill(values);
  }

  BadInputException damaged() {
    return new BadInputException(label + ": the MAT file is damaged");
  }

  private Tag shortTag() throws IOException {
    Tag tag = tag();
    if (tag.bytes > MAX_DESCRIPTION_BYTES) {
      throw damaged();
    }
    return tag;
  }

  private NumberType type(Tag tag) {
    return NumberType.ofMat(tag.type).orElseThrow(this::damaged);
  }

  private int integer() throws IOException {
    return NumberStream.bytes(in, Integer.BYTES, order).getInt();
  }
}
