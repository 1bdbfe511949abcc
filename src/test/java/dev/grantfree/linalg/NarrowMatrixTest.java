package dev.grantfree.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.testing.PlainMatrix;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.complex.Complex;

class NarrowMatrixTest {
  @Property(tries = 20, seed = "1")
  void itsCorrelationsAreThoseOfTheMatrixButForRounding(
      @ForAll boolean complex,
      @ForAll @IntRange(min = 1, max = 150) int columns,
      @ForAll @IntRange(max = 5) int skipped) {
    int first = skipped * NarrowMatrix.ROWS_AN_INT;
    Matrix matrix = Matrix.gaussian(first + 42, columns, complex, 1, Rng.of(columns, "a"));
    Matrix right = Matrix.gaussian(first + 42, 1, complex, 1, Rng.of(columns, "z"));
    float[] energies = new float[columns];

    new NarrowMatrix(matrix)
        .correlationEnergies(
            right.data(), right.planes(), first, 40, NarrowMatrix.newSums(), energies);

    PlainMatrix whole = PlainMatrix.of(right);
    PlainMatrix some =
        PlainMatrix.of(
            whole.rows(),
            1,
            (i, j) -> i >= first && i < first + 40 ? whole.entries()[i][0] : Complex.ZERO);
    PlainMatrix expected = PlainMatrix.of(matrix).adjoint().times(some);
    for (int column = 0; column < columns; column++) {
      assertThat(Math.sqrt(energies[column]))
          .isCloseTo(expected.rowNorm(column), within(0.06 * some.norm()));
    }
  }
}
