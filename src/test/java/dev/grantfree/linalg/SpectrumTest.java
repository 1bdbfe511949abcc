package dev.grantfree.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;

class SpectrumTest {
  @Property(tries = 25, seed = "1")
  void theLargestEigenvalueIsTheSquaredSpectralNorm(
      @ForAll @IntRange(min = 1, max = 80) int rows,
      @ForAll @IntRange(min = 1, max = 120) int columns) {
    Matrix matrix = Matrix.gaussian(rows, columns, false, 1, Rng.of(rows, "test"));
    double[][] entries = new double[rows][columns];
    for (int i = 0; i < rows * columns; i++) {
      entries[i % rows][i / rows] = matrix.data()[i];
    }
    double norm = new SingularValueDecomposition(MatrixUtils.createRealMatrix(entries)).getNorm();

    assertThat(Spectrum.largestEigenvalue(Operand.of(matrix), Operand.adjointOf(matrix)))
        .isCloseTo(norm * norm, withinPercentage(0.1));
  }
}
