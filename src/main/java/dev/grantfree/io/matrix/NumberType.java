package dev.grantfree.io.matrix;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** How binary files store one real number, and what NumPy and MAT v5 call each way. */
enum NumberType {
  INT8(1, "i1", 1),
  UINT8(1, "u1|b1", 2),
  INT16(2, "i2", 3),
  UINT16(2, "u2", 4),
  INT32(4, "i4", 5),
  UINT32(4, "u4", 6),
  INT64(8, "i8", 12),
  UINT64(8, "u8", 13),
  FLOAT16(2, "f2", -1),
  FLOAT32(4, "f4|c8", 7),
  FLOAT64(8, "f8|c16", 9);

  private final int bytes;
  private final String numpyCodes;

  /** Negative where MAT v5 has no such type. */
  final int matCode;

  NumberType(int bytes, String numpyCodes, int matCode) {
    this.bytes = bytes;
    this.numpyCodes = numpyCodes;
    this.matCode = matCode;
  }

  /** For a complex type, that of its parts. */
  static Optional<NumberType> ofNumpy(String code) {
    return Arrays.stream(values()).filter(type -> code.matches(type.numpyCodes)).findFirst();
  }

  static Optional<NumberType> ofMat(int code) {
    return Arrays.stream(values()).filter(type -> code > 0 && type.matCode == code).findFirst();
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
    };
  }

  static double unsigned(long bits) {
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
}
