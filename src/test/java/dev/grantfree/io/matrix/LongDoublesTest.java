package dev.grantfree.io.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongDoublesTest {
  @Property(seed = "1", tries = 300)
  void bothLayoutsReadExactlyInBothByteOrders(
      @ForAll boolean quadruple, @ForAll boolean big, @ForAll boolean whole, @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    double scale = Math.pow(10, random.nextInt(-70, 70));
    double[] values =
        random.doubles(12, -4, 4).map(v -> whole ? Math.rint(v) : v * scale).toArray();
    ByteBuffer bytes = ByteBuffer.allocate(16 * values.length);
    for (double value : values) {
      put(bytes, quadruple ? quadruple(value) : x87(value, random.nextLong()), big);
    }
    assertThat(read(bytes.array(), big)).containsExactly(values, within(0.0));
  }

  @Test
  void oneAsArmStoresItIsOne() throws IOException {
    assertThat(read(HexFormat.of().parseHex("0000000000000000000000000000ff3f"), false))
        .containsExactly(1);
  }

  @Test
  void paddingLeftOverFromDoublesIsNoExponent() throws IOException {
    String hex =
        "0000000000000080ff3f00000000f03f"
            + "00000000000000800040000000001040"
            + "00000000000000c00040000000000040";
    assertThat(read(HexFormat.of().parseHex(hex), false)).containsExactly(1, 2, 3);
  }

  @Test
  void zerosAreZerosWhateverPointerPadsThem() throws IOException {
    assertThat(read(HexFormat.of().parseHex("00000000000000000000a1b2fc7f0000"), false))
        .containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "000000000000f03f0000000000000000", // POWER's pair of doubles for 1
        "555555555555d53f555555555555753c", // and for 1/3
        "0000000000000080ff3f00000000ff3f", // 1 on x86, and just over 1 on ARM
        "00000000000000000000000000000070" // 0 on x86, and 2^12289 on ARM
      })
  void otherLayoutsAndDoubtfulValuesAreRefused(String hex) {
    assertThatThrownBy(() -> read(HexFormat.of().parseHex(hex), false))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("astype(float)");
  }

  private static double[] read(byte[] bytes, boolean big) throws IOException {
    NpyHeader header = new NpyHeader(big ? ">f16" : "<f16", false, new int[] {bytes.length / 16});
    return header.readArray("a.npy", new ByteArrayInputStream(bytes), bytes.length).real();
  }

  private static void put(ByteBuffer bytes, long[] highAndLow, boolean big) {
    bytes.order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    bytes.putLong(highAndLow[big ? 0 : 1]).putLong(highAndLow[big ? 1 : 0]);
  }

  private static long[] quadruple(double value) {
    long fraction = Double.doubleToLongBits(value) << 12;
    return new long[] {signAndExponent(value) << 48 | fraction >>> 16, fraction << 48};
  }

  private static long[] x87(double value, long padding) {
    long significand = value == 0 ? 0 : Double.doubleToLongBits(value) << 11 | Long.MIN_VALUE;
    return new long[] {padding << 16 | signAndExponent(value), significand};
  }

  private static long signAndExponent(double value) {
    return value == 0 ? 0 : (value < 0 ? 0x8000 : 0) + 16383L + Math.getExponent(value);
  }
}
