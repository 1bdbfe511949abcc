package dev.grantfree.linalg;

import static dev.grantfree.linalg.Vectors.LANES;
import static dev.grantfree.linalg.Vectors.load;
import static dev.grantfree.linalg.Vectors.spread;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/**
 * Logarithms and exponentials of whole vectors, by power series. The Vector API's own give other
 * last bits once the JIT has compiled them, so a virtual run would not repeat.
 */
final class PowerSeries {
  private static final int MANTISSA_BITS = 23;
  private static final float LOG_2 = (float) Math.log(2);
  private static final int ROOT_OF_HALF = Float.floatToRawIntBits((float) Math.sqrt(0.5));
  // Adding this rounds a small float to a whole number, which its low bits then hold.
  private static final float ROUNDING = 1.5f * (1 << MANTISSA_BITS);

  private PowerSeries() {}

  /** With 1 + x = 2ᵉ·f and s = (f − 1)/(f + 1), it is e·log 2 + 2(s + s³/3 + s⁵/5 + …). */
  static void log1p(float[] values, float[] out, int length) {
    for (int i = 0; i < length; i += LANES) {
      IntVector bits = load(values, i).add(1).reinterpretAsInts();
      IntVector exponent = bits.sub(ROOT_OF_HALF).lanewise(VectorOperators.ASHR, MANTISSA_BITS);
      FloatVector f =
          bits.sub(exponent.lanewise(VectorOperators.LSHL, MANTISSA_BITS)).reinterpretAsFloats();
      FloatVector s = f.sub(1).div(f.add(1));
      FloatVector square = s.mul(s);
      FloatVector sum = square.fma(spread(2f / 7), spread(2f / 5));
      sum = sum.fma(square, spread(2f / 3)).fma(square, spread(2));
      ((FloatVector) exponent.convert(VectorOperators.I2F, 0))
          .fma(spread(LOG_2), sum.mul(s))
          .intoArray(out, i);
    }
  }

  /** With −x = k·log 2 + r, exp(−x) is 2ᵏ(1 + r + r²/2 + …). */
  static void sigmoid(float[] values, int length) {
    for (int i = 0; i < length; i += LANES) {
      FloatVector x = load(values, i).min(Floats.EXTREME_LOG_ODDS).max(-Floats.EXTREME_LOG_ODDS);
      FloatVector rounded = x.fma(spread(-1 / LOG_2), spread(ROUNDING));
      FloatVector r = rounded.sub(ROUNDING).mul(-LOG_2).sub(x);
      FloatVector sum = r.fma(spread(1f / 120), spread(1f / 24));
      sum = sum.fma(r, spread(1f / 6)).fma(r, spread(0.5f)).fma(r, spread(1)).fma(r, spread(1));
      IntVector power = rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, MANTISSA_BITS);
      spread(1)
          .div(sum.reinterpretAsInts().add(power).reinterpretAsFloats().add(1))
          .intoArray(values, i);
    }
  }
}
