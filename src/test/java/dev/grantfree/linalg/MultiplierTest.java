package dev.grantfree.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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

  @Property(tries = 40, seed = "5")
  void rowEnergiesAreThoseOfTheProductAndATriangleCostsLess(
      @ForAll boolean complex,
      @ForAll @IntRange(min = 1, max = 300) int columns,
      @ForAll @IntRange(min = 1, max = 24) int size) {
    Rng rng = Rng.of(columns, "energies", size);
    Matrix left = Matrix.gaussian(size, columns, complex, 1, rng);
    Matrix right = Matrix.gaussian(size, size, complex, 1, rng);
    for (int column = 1; column < size; column++) {
      for (int row = 0; row < column; row++) {
        right.set(row, column, 0, 0);
      }
    }
    Multiplier multiplier = new Multiplier();
    float[] energies = new float[columns];

    multiplier.rowEnergies(Operand.adjointOf(left, true), right, energies);

    for (int j = 0; j < columns; j++) {
      PlainMatrix row = PlainMatrix.of(left).column(j).adjoint().times(PlainMatrix.of(right));
      assertThat((double) energies[j])
          .isCloseTo(row.times(row.adjoint()).trace(), within(1e-4 * size * size));
    }
    long dense = (long) CovarianceFactor.pad(columns) * size * size * (complex ? 4 : 1);
    assertThat(multiplier.multiplyAdds()).isLessThanOrEqualTo(size > 16 ? dense * 3 / 4 : dense);
  }
}
