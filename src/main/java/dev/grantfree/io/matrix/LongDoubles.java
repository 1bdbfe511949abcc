package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * NumPy's {@code longdouble}. Its 16 bytes hold x87's 80 bits and arbitrary padding on x86, and
 * IEEE quadruple precision on ARM. The file does not say which, so the values are read both ways,
 * and the reading in which all of them make sense is kept.
 */
final class LongDoubles {
  static final int BYTES = 16;

  private static final int EXPONENT_MASK = 0x7fff;
  private static final int EXPONENT_BIAS = 16383;

  /** Misread exponents spread over 10,000 decades, so few fall between this and its inverse. */
  private static final double LARGEST = 1e100;

  /** One quadruple in a hundred passes for x87 by chance, so this many settle a tie. */
  private static final int CONVINCING_VALUES = 3;

  private LongDoubles() {}

  static boolean isNumpyCode(String code) {
    return code.equals("f16") || code.equals("c32");
  }

  static double[] read(String label, InputStream in, ByteOrder order, int count)
      throws IOException {
    Reading x87 = new Reading(count);
    Reading quadruple = new Reading(count);
    boolean little = order.equals(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      ByteBuffer bytes = NumberStream.bytes(in, BYTES, order);
      long low = bytes.getLong(little ? 0 : 8);
      long high = bytes.getLong(little ? 8 : 0);
      x87.set(i, (short) high, low);
      short top = (short) (high >>> 48);
      long hiddenBit = (top & EXPONENT_MASK) == 0 ? 0 : Long.MIN_VALUE;
      quadruple.set(i, top, hiddenBit | (high << 16 >>> 1) | (low >>> 49));
    }
    if (x87.plausible() != quadruple.plausible()) {
      return x87.plausible() ? x87.values : quadruple.values;
    }
    // Padding is often left over from doubles, and then passes for a quadruple's exponent.
    if (x87.plausible() && x87.convincing()) {
      return x87.values;
    }
    if (x87.zero() && (quadruple.zero() || quadruple.malformed)) {
      return x87.values;
    }
    throw new BadInputException(
        label
            + ": holds long doubles, whose layout differs between processors and cannot be told"
            + " from these values; save the array with astype(float) or astype(complex)");
  }

  /** The values as one of the layouts has them. */
  private static final class Reading {
    final double[] values;
    boolean malformed;
    private double largest;
    private boolean anyExponent;

    Reading(int count) {
      values = new double[count];
    }

    /** The significand's first bit is the one before the point, which only zero lacks. */
    void set(int index, short signAndExponent, long significand) {
      int exponent = signAndExponent & EXPONENT_MASK;
      malformed |= exponent == 0 ? significand != 0 : significand >= 0;
      double size = Double.NaN;
      if (exponent != EXPONENT_MASK) {
        size = Math.scalb(NumberType.unsigned(significand), exponent - EXPONENT_BIAS - 63);
        largest = Math.max(largest, size);
        anyExponent |= exponent != 0;
      }
      values[index] = signAndExponent < 0 ? -size : size;
    }

    boolean plausible() {
      return !malformed && largest > 1 / LARGEST && largest < LARGEST;
    }

    boolean convincing() {
      return Arrays.stream(values)
              .map(Math::abs)
              .filter(size -> size > 1 / LARGEST)
              .distinct()
              .limit(CONVINCING_VALUES)
              .count()
          == CONVINCING_VALUES;
    }

    /** Whether every finite value is zero. */
    boolean zero() {
      return !malformed && !anyExponent;
    }
  }
}
