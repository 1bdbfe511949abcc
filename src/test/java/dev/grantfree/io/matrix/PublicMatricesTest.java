package dev.grantfree.io.matrix;

import static dev.grantfree.io.matrix.Samples.read;
import static dev.grantfree.io.matrix.Samples.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.testing.SharedData;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SciPy's MAT files, which MATLAB wrote, and matrices from the ALISTA and SPGL1 projects. */
class PublicMatricesTest {
  private static final double[] THETA =
      IntStream.range(0, 9).mapToDouble(i -> i * Math.PI / 4).toArray();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "testdouble_6.1_SOL2.mat",
        "testdouble_7.4_GLNX86.mat",
        "testhdf5_7.4_GLNX86.mat",
        "testmulti_7.4_GLNX86.mat:theta"
      })
  void theRowOfAnglesReadsInEveryVersion(String name) {
    NumericArray array = read(mat(name));
    assertThat(array.shape()).containsExactly(1, 9);
    assertThat(array.real()).containsExactly(THETA, within(1e-15));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "testmatrix_4.2c_SOL2.mat",
        "testmatrix_6.5.1_GLNX86.mat",
        "testsparse_7.4_GLNX86.mat",
        "testmulti_7.4_GLNX86.mat:a"
      })
  void theMatrixReadsDenseAndSparse(String name) {
    NumericArray array = read(mat(name));
    assertThat(array.shape()).containsExactly(3, 5);
    assertThat(array.real()).containsExactly(1, 2, 3, 2, 0, 0, 3, 0, 0, 4, 0, 0, 5, 0, 0);
  }

  @Test
  void complexValuesThreeDimensionsAndFieldsRead() {
    NumericArray turns = read(mat("testcomplex_7.4_GLNX86.mat"));
    assertThat(turns.real())
        .containsExactly(Arrays.stream(THETA).map(Math::cos).toArray(), within(1e-15));
    assertThat(turns.imaginary())
        .containsExactly(Arrays.stream(THETA).map(Math::sin).toArray(), within(1e-15));
    Samples.assertSame(read(mat("test3dmatrix_7.4_GLNX86.mat")), Samples.counting(1, 0, 2, 3, 4));
    assertThat(read(mat("teststruct_7.4_GLNX86.mat:teststruct.doublefield")).real())
        .containsExactly(new double[] {Math.sqrt(2), Math.E, Math.PI}, within(1e-15));
  }

  @Test
  void aFileWithNoOrSeveralMatricesSaysWhatItHolds() {
    assertThat(refusal(mat("teststring_7.4_GLNX86.mat")))
        .contains("no numeric", "teststring (text)");
    assertThat(refusal(mat("testmulti_7.4_GLNX86.mat"))).contains("a (3 x 5)", "theta (1 x 9)");
    assertThat(refusal(mat("testmulti_7.4_GLNX86.mat:b"))).contains("no matrix \"b\"", "a (3 x 5)");
    assertThat(refusal(mat("teststruct_7.4_GLNX86.mat")))
        .contains("teststruct.complexfield (1 x 3)");
    assertThat(refusal(SharedData.file("matrices/mmvnn.npz")))
        .contains("A (27 x 258)", "B (27 x 11)");
  }

  @Test
  void logsAreNotTakenForMatrices() {
    assertThat(refusal(SharedData.file("traces/tum_tsch_high_load.json"))).contains("JSON");
    assertThat(refusal(SharedData.file("traces/campusiot_helium_FTD.ndjson.gz"))).contains("JSON");
  }

  @Test
  void theResearchMatricesHaveTheirKnownProperties() {
    NumericArray dictionary = read(SharedData.file("matrices/D.mat"));
    NumericArray weights = read(SharedData.file("matrices/W.npy"));
    assertThat(dictionary.shape()).containsExactly(250, 500).isEqualTo(weights.shape());
    for (int column = 0; column < 500; column++) {
      assertThat(dot(dictionary, dictionary, column)).isCloseTo(1, within(1e-6));
      // ALISTA's constraint on W, which holds only if both files' orders are read rightly.
      assertThat(dot(dictionary, weights, column)).isCloseTo(1, within(3e-3));
    }
    NumericArray signals = read(SharedData.file("matrices/xtest_n500_p10.npy"));
    assertThat(signals.shape()).containsExactly(500, 1000);
    assertThat(Arrays.stream(signals.real()).filter(x -> x != 0).count())
        .isBetween(49_000L, 51_000L);
    NumericArray zerosAndOnes = read(SharedData.file("matrices/mmvnn.npz") + ":A");
    assertThat(dot(zerosAndOnes, zerosAndOnes, 0)).isEqualTo(8);
  }

  private static double dot(NumericArray left, NumericArray right, int column) {
    int rows = left.length(0);
    return IntStream.range(column * rows, (column + 1) * rows)
        .mapToDouble(i -> left.real()[i] * right.real()[i])
        .sum();
  }

  private static String mat(String name) {
    return SharedData.file("mat-files") + "/" + name;
  }
}
