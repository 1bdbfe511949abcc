package dev.grantfree.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.testing.PlainMatrix;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class MultiplierTest {
  @Property(tries = 60, seed = "1")
  void denseProductsMatchTheTextbook(
      @ForAll @IntRange(min = 1, max = 700) int rows,
      @ForAll @IntRange(min = 1, max = 11) int columns,
      @ForAll @IntRange(min = 1, max = 7) int sides,
      @ForAll boolean complex) {
    Rng rng = Rng.of(rows, "test");
    Matrix left = Matrix.gaussian(rows, columns, complex, 1, rng);
    Matrix wide = Matrix.gaussian(columns, rows, complex, 1, rng);
    Matrix right = Matrix.gaussian(columns, sides, complex, 1, rng);
    Multiplier multiplier = new Multiplier();

    Matrix product = multiplier.multiply(Operand.of(left), right);
    Matrix adjointProduct = multiplier.multiply(Operand.adjointOf(wide), right);

    PlainMatrix plainRight = PlainMatrix.of(right);
    assertThat(PlainMatrix.of(left).times(plainRight).relativeError(product)).isLessThan(1e-5);
    assertThat(PlainMatrix.of(wide).adjoint().times(plainRight).relativeError(adjointProduct))
        .isLessThan(1e-5);
  }

  @Property(tries = 30, seed = "2")
  void sparseProductsWithTheGramMatrixMatchTheTextbook(
      @ForAll @IntRange(min = 9, max = 600) int devices,
      @ForAll @IntRange(min = 1, max = 3) int antennas,
      @ForAll @IntRange(min = 1, max = 9) int senders,
      @ForAll boolean complex) {
    Rng rng = Rng.of(devices, "test");
    Matrix pilots = Matrix.gaussian(5, devices, complex, 1, rng);
    Matrix dense = Matrix.zeros(devices, antennas, complex);
    SparseRows signal = new SparseRows(dense.planes(), senders);
    signal.resize(senders);
    Arrays.setAll(signal.columns(), k -> k * (devices / senders));
    rng.fillGaussian(signal.values(), 1);
    signal.writeTo(dense);
    Matrix product = Matrix.zeros(devices, antennas, complex);

    Operand gram = Operand.gramOf(pilots, Operand.adjointOf(pilots));
    new Multiplier().addProduct(-2, gram, signal, product.data(), 0);

    PlainMatrix a = PlainMatrix.of(pilots);
    PlainMatrix expected = a.adjoint().times(a.times(PlainMatrix.of(dense))).times(-2);
    assertThat(expected.relativeError(product)).isLessThan(1e-5);
  }
}
