package dev.grantfree.io.matrix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How binary files store one real number. */
enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT16(2),
  FLOAT32(4),
  FLOAT64(8),
  /** NumPy's {@code longdouble}: x87's 80 bits, and padding. */
  FLOAT128(16);

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  int bytes() {
    return bytes;
  }

  double next(ByteBuffer buffer) {
    return switch (this) {
      case INT8 -> buffer.get();
      case UINT8 -> Byte.toUnsignedInt(buffer.get());
      case INT16 -> buffer.getShort();
      case UINT16 -> Short.toUnsignedInt(buffer.getShort());
      case INT32 -> buffer.getInt();
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt());
      case INT64 -> (double) buffer.getLong();
      case UINT64 -> unsigned(buffer.getLong());
      case FLOAT16 -> half(buffer.getShort());
      case FLOAT32 -> buffer.getFloat();
      case FLOAT64 -> buffer.getDouble();
      case FLOAT128 -> extended(buffer);
    };
  }

  private static double unsigned(long bits) {
    return bits >= 0 ? (double) bits : 2.0 * (double) ((bits >>> 1) | (bits & 1));
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -size : size;
  }

  private static double extended(ByteBuffer buffer) {
    long first = buffer.getLong();
    long second = buffer.getLong();
    boolean little = buffer.order().equals(ByteOrder.LITTLE_ENDIAN);
    long low = little ? first : second;
    long high = little ? second : first;
    int exponent = (int) (high & 0x7fff);
    double size =
        exponent == 0x7fff ? Double.NaN : Math.scalb(unsigned(low), exponent - 16383 - 63);
    return (high & 0x8000) != 0 ? -size : size;
  }
}
