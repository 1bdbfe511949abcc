package dev.grantfree.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.testing.PlainMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CholeskyTest {
  @Property(tries = 20, seed = "1")
  void theSolutionSatisfiesTheSystem(
      @ForAll @IntRange(min = 1, max = 70) int size,
      @ForAll @IntRange(min = 1, max = 3) int antennas,
      @ForAll boolean complex) {
    Rng rng = Rng.of(size, "test");
    PlainMatrix tall = PlainMatrix.of(Matrix.gaussian(2 * size + 2, size, complex, 1, rng));
    PlainMatrix system = tall.adjoint().times(tall);
    Matrix sides = Matrix.gaussian(size, antennas, complex, 1, rng);

    Matrix solution = solve(system, sides);

    assertThat(system.times(PlainMatrix.of(solution)).relativeError(sides)).isLessThan(1e-4);
  }

  @Example
  void aSystemOfSeveralHundredUnknownsIsSolvedToo() {
    theSolutionSatisfiesTheSystem(290, 1, true);
  }

  @Property(tries = 10, seed = "2")
  void aSystemSelectedFromAGramMatrixFitsThoseColumns(
      @ForAll @IntRange(min = 1, max = 40) int size, @ForAll boolean complex) {
    Rng rng = Rng.of(size, "test");
    Matrix pilots = Matrix.gaussian(100, 3 * size, complex, 1, rng);
    int[] chosen = IntStream.range(0, size).map(k -> 3 * k + k % 3).toArray();
    Matrix sides = Matrix.gaussian(size, 1, complex, 1, rng);
    Cholesky cholesky = new Cholesky(complex, new Multiplier());

    cholesky.select(Operand.gramOf(pilots, Operand.adjointOf(pilots)), chosen, size);
    PlainMatrix solution = PlainMatrix.of(solve(cholesky, sides));

    PlainMatrix columns = PlainMatrix.of(pilots.select(chosen));
    assertThat(columns.adjoint().times(columns.times(solution)).relativeError(sides))
        .isLessThan(1e-4);
  }

  @Example
  void anUnknownWithARepeatedColumnIsZero() {
    PlainMatrix system =
        PlainMatrix.of(new Matrix(3, 3, false, new float[] {2, 2, 0, 2, 2, 0, 0, 0, 4}));

    Matrix solution = solve(system, new Matrix(3, 1, false, new float[] {6, 6, 2}));

    assertThat(solution.data()).containsExactly(new float[] {3, 0, 0.5f}, within(1e-6f));
  }

  private static Matrix solve(PlainMatrix system, Matrix sides) {
    int size = system.rows();
    Cholesky cholesky = new Cholesky(sides.complex(), new Multiplier());
    cholesky.reset(size);
    for (int column = 0; column < size; column++) {
      for (int row = column; row < size; row++) {
        cholesky.add(row, column, 0, (float) system.entries()[row][column].getReal());
        if (sides.complex()) {
          cholesky.add(row, column, 1, (float) system.entries()[row][column].getImaginary());
        }
      }
    }
    return solve(cholesky, sides);
  }

  private static Matrix solve(Cholesky cholesky, Matrix sides) {
    int size = sides.rows();
    SparseRows unknowns = new SparseRows(sides.planes(), size);
    unknowns.resize(size);
    Arrays.setAll(unknowns.columns(), k -> k);
    unknowns.gatherFrom(sides.data(), 0, size);
    cholesky.factor();
    cholesky.solve(unknowns);
    Matrix solution = sides.copy();
    unknowns.writeTo(solution);
    return solution;
  }

  @Property(tries = 20, seed = "7")
  void columnsWeighedAfterTheFactoringGetWhatTheyGetDuringIt(
      @ForAll boolean complex,
      @ForAll @IntRange(min = 1, max = 45) int size,
      @ForAll @IntRange(min = 1, max = 40) int count) {
    Matrix pilots = Matrix.gaussian(size, 40, complex, 1, Rng.of(size, "weighed"));
    CovarianceFactor factor = new CovarianceFactor(size, complex, new Multiplier());
    IntStream.range(0, 9).forEach(column -> factor.addTerm(pilots, column, 2));
    int[] columns = IntStream.range(40 - count, 40).toArray();
    float[] during = new float[48];
    float[] after = new float[48];

    factor.correlate(
        pilots, columns, count, Matrix.zeros(size, 1, complex), 0.5f, during, new float[96]);
    factor.weigh(pilots, columns, count, after);

    assertThat(after).containsExactly(during, within(1e-3f));
  }
}
