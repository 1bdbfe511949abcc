package dev.grantfree.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.testing.PlainMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ArithmeticTwinsTest {
  private final Arithmetic plain = new PlainArithmetic("a test");
  private final Arithmetic vector = new VectorArithmetic();

  @Property(tries = 60, seed = "1")
  void runsOfAnyLengthAgree(@ForAll @IntRange(max = 150) int length) {
    float[] a = gaussian(length + 3, 1);
    float[] b = gaussian(length + 3, 2);

    assertThat(vector.dot(a, 1, b, 3, length))
        .isCloseTo(plain.dot(a, 1, b, 3, length), within(1e-4f));
    assertAgree(length + 3, (twin, out) -> twin.addScaled(0.3f, a, 1, out, 2, length));
    assertAgree(length + 3, (twin, out) -> twin.scale(0.3f, a, 1, out, 2, length));
    assertAgree(length + 3, (twin, out) -> twin.addSquares(a, 1, 2, 2, out, length));
    int[] values = IntStream.range(0, length).map(i -> Math.round(9 * a[i] * a[i])).toArray();
    assertThat(vector.countAbove(4, values, length))
        .isEqualTo(plain.countAbove(4, values, length))
        .isEqualTo(IntStream.of(values).filter(value -> value > 4).count());
  }

  @Property(tries = 120, seed = "2")
  void productsOfAnyShapeAgree(
      @ForAll @IntRange(min = 1, max = 1100) int rows,
      @ForAll @IntRange(min = 1, max = 11) int planes,
      @ForAll @IntRange(min = 1, max = 10) int count,
      @ForAll boolean inPanels,
      @ForAll boolean complex,
      @ForAll boolean conjugated) {
    int parts = complex ? 2 : 1;
    float[] entries = gaussian(parts * rows * count, 1);
    Operand operand =
        inPanels
            ? Operand.adjointOf(new Matrix(count, rows, complex, entries))
            : Operand.of(new Matrix(rows, count, complex, entries));
    Terms terms = new Terms();
    terms.resize(operand, count, parts * planes);
    terms.starts = IntStream.range(0, count).map(k -> operand.planeStart(k, 0)).toArray();
    terms.weigh(-0.5f, gaussian(parts * count * planes, 2), 0, 1, count);
    terms.conjugated = conjugated;

    assertAgree(parts * rows * planes + 2, (twin, out) -> twin.combine(operand, terms, out, 1));
  }

  @Property(tries = 12, seed = "6")
  void substitutionsInUpToFourPlanesAgree(
      @ForAll @IntRange(min = 1, max = 4) int planes,
      @ForAll @IntRange(min = 1, max = 3) int paddings) {
    int length = paddings * Cholesky.PADDING;
    int stride = length + 3;

    assertAgree(
        4 * stride,
        (twin, out) -> twin.substitute(gaussian(16, 1), planes, out, 1, stride, length));
  }

  @Property(tries = 5, seed = "5")
  void theCoarseAdjointErrsNinetyDecibelsBelowTheProduct(
      @ForAll @IntRange(min = 900, max = 1100) int columns) {
    Matrix a = new Matrix(300, columns, false, gaussian(300 * columns, 1));
    Matrix y = new Matrix(300, 1, false, gaussian(300, 2));
    Matrix product = Matrix.zeros(columns, 1, false);
    int[] packed = new Random(columns).ints(5L * Operand.PANEL).map(bits -> bits >> 2).toArray();

    CoarseAdjoint.of(a, 1).multiply(y.data(), 0, product.data(), 0);

    assertThat(PlainMatrix.of(a).adjoint().times(PlainMatrix.of(y)).relativeError(product))
        .isLessThan(3.2e-5);
    Floats.scale(0x1p-32f, y.data(), 0, y.data(), 0, 10);
    assertAgree(Operand.PANEL, (twin, out) -> twin.multiplyHalves(packed, 0, 10, y.data(), 0, out));
  }

  @Property(tries = 60, seed = "3")
  void theSearchListsLargeValuesAndNan(@ForAll @IntRange(min = 1, max = 300) int length) {
    float[] values = gaussian(length, length);
    values[length / 3] = -1.2f;
    values[length / 2] = Float.NaN;
    int[] expected =
        IntStream.range(0, length).filter(i -> !(Math.abs(values[i]) <= 1.2f)).toArray();

    for (Arithmetic twin : List.of(plain, vector)) {
      int[] found = new int[length];
      int count = twin.indicesAbove(1.2f, values, length, found);
      assertThat(Arrays.copyOf(found, count)).containsExactly(expected);
    }
  }

  @Property(tries = 20, seed = "4")
  void productsWithNarrowEntriesAgree(@ForAll @IntRange(min = 1, max = 30) int ints) {
    int[] packed = new Random(ints).ints((long) ints * NarrowMatrix.PANEL).toArray();
    float[] right = gaussian(ints * NarrowMatrix.ROWS_AN_INT, 1);

    assertAgree(
        NarrowMatrix.PANEL,
        (twin, out) -> twin.addNarrow(packed, 0, ints, 0x1p-32f, right, 0, out));
  }

  private void assertAgree(int length, BiConsumer<Arithmetic, float[]> operation) {
    float[] expected = gaussian(length, 3);
    float[] actual = expected.clone();
    operation.accept(plain, expected);
    operation.accept(vector, actual);
    assertThat(actual).containsExactly(expected, within(1e-4f));
  }

  private static float[] gaussian(int length, long seed) {
    float[] values = new float[length];
    Rng.of(seed, "test").fillGaussian(values, 1);
    return values;
  }
}
