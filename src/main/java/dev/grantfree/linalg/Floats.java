package dev.grantfree.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;

/** Operations on runs of floats, on the fastest arithmetic that this JVM and processor offer. */
public final class Floats {
  static final Arithmetic ARITHMETIC = choose();

  /** A chance below that of these log-odds would soon be a subnormal float, which is very slow. */
  static final float EXTREME_LOG_ODDS = 30;

  private Floats() {}

  /** The arithmetic in use, such as "512-bit vectors"; for the fall-back, also why. */
  public static String description() {
    return ARITHMETIC.description();
  }

  public static float dot(float[] a, int aFrom, float[] b, int bFrom, int length) {
    return ARITHMETIC.dot(a, aFrom, b, bFrom, length);
  }

  /** {@code out[to + i] = factor * source[from + i]}. */
  public static void scale(
      float factor, float[] source, int from, float[] out, int to, int length) {
    ARITHMETIC.scale(factor, source, from, out, to, length);
  }

  /** {@code out[to + i] += factor * source[from + i]}. */
  public static void addScaled(
      float factor, float[] source, int from, float[] out, int to, int length) {
    ARITHMETIC.addScaled(factor, source, from, out, to, length);
  }

  /**
   * {@code out[i]} becomes the energy of row i of the {@code planes} that start at {@code from}.
   */
  public static void rowEnergies(float[] source, int from, int planes, int rows, float[] out) {
    Arrays.fill(out, 0, rows, 0);
    addRowEnergies(source, from, planes, rows, out);
  }

  /** As {@link #rowEnergies}, on top of what {@code out} holds. */
  public static void addRowEnergies(float[] source, int from, int planes, int rows, float[] out) {
    ARITHMETIC.addSquares(source, from, rows, planes, out, rows);
  }

  /** How many of the values exceed the limit. Neither they nor the limit may be negative. */
  public static int countAbove(int limit, int[] values, int length) {
    return ARITHMETIC.countAbove(limit, values, length);
  }

  /**
   * Lists the i for which {@code |values[i]| > limit}, NaN included, in rising order.
   *
   * @param indices has room for {@code length} entries
   * @return how many there are
   */
  public static int indicesAbove(float limit, float[] values, int length, int[] indices) {
    return ARITHMETIC.indicesAbove(limit, values, length, indices);
  }

  /** {@code out[i] = log(1 + values[i])} for values from zero up, to within about 10⁻⁷. */
  public static void log1p(float[] values, float[] out, int length) {
    ARITHMETIC.log1p(values, out, length);
  }

  /** Turns log-odds into chances. Those beyond ±30 count as ±30. */
  public static void sigmoid(float[] values, int length) {
    ARITHMETIC.sigmoid(values, length);
  }

  /**
   * Does about {@code count} multiply-adds at this core's highest rate, for a benchmark to time.
   */
  public static float spin(int count) {
    return ARITHMETIC.spin(count);
  }

  private static Arithmetic choose() {
    if (!hasVectorApi()) {
      return new PlainArithmetic("the JVM was started without --add-modules=jdk.incubator.vector");
    }
    if (!hasFusedMultiplyAdd()) {
      return new PlainArithmetic("no fused multiply-add in hardware");
    }
    // The sum of lanes in a dot product knows these widths.
    if (Vectors.LANES < 4 || Vectors.LANES > 16) {
      return new PlainArithmetic("vectors of " + Vectors.LANES + " floats are not supported");
    }
    return new VectorArithmetic();
  }

  private static boolean hasVectorApi() {
    try {
      Class.forName("jdk.incubator.vector.FloatVector");
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }

  private static boolean hasFusedMultiplyAdd() {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm != null && Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException notHotSpot) {
      return false;
    }
  }

  /** Multiplies by i the complex numbers in {@code length} floats, real and imaginary by turns. */
  public static void timesI(float[] source, int from, float[] out, int to, int length) {
    for (int i = 0; i < length; i += 2) {
      float real = source[from + i];
      out[to + i] = -source[from + i + 1];
      out[to + i + 1] = real;
    }
  }

  /** Zero if there are no values. */
  public static double mean(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).average().orElse(0);
  }

  /** A hash of the arrays' lengths and values. */
  public static String sha256(List<float[]> arrays) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
    int atOnce = buffer.capacity() / Float.BYTES;
    for (float[] values : arrays) {
      DigestUtils.updateDigest(digest, values.length + ":");
      for (int from = 0; from < values.length; from += atOnce) {
        int count = Math.min(atOnce, values.length - from);
        buffer.asFloatBuffer().put(values, from, count);
        digest.update(buffer.array(), 0, count * Float.BYTES);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
