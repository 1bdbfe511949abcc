package dev.grantfree.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.grantfree.recover.Synthetic;
import java.lang.reflect.Executable;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.indexing.NDArrayIndex;

class ApiTest {
  @ParameterizedTest
  @ValueSource(
      classes = {
        Cell.class, Detection.class, Detector.class, Matrix.class,
        Receiver.class, Result.class, Simulation.class, Summary.class
      })
  void noTypeOfAnotherPackageShows(Class<?> type) {
    assertThat(
            Stream.<Executable>concat(
                Stream.of(type.getMethods()), Stream.of(type.getConstructors())))
        .noneMatch(member -> member.toGenericString().matches(".*dev\\.grantfree\\.(?!api\\.).*"));
  }

  @Test
  void anIndArrayKeepsItsValuesInAnyOrderOrView() {
    INDArray rows = Nd4j.createFromArray(new int[][] {{1, 2, 3}, {4, 5, 6}});
    assertThat(Matrix.of(rows).real()).isDeepEqualTo(new double[][] {{1, 2, 3}, {4, 5, 6}});
    INDArray view = rows.get(NDArrayIndex.all(), NDArrayIndex.interval(1, 3)).transpose();
    Matrix complex = Matrix.of(view, view.neg());
    assertThat(complex.imaginary()).isDeepEqualTo(new double[][] {{-2, -5}, {-3, -6}});
    assertThat(complex.realNd4j().toDoubleMatrix()).isDeepEqualTo(new double[][] {{2, 5}, {3, 6}});
    INDArray cube = Nd4j.linspace(1.0, 1.0, 24, DataType.DOUBLE).reshape(2, 3, 4);
    assertThat(Matrix.of(cube).realNd4j()).isEqualTo(cube);
    assertThat(Matrix.of(cube).real(1, 5)).isEqualTo(cube.getDouble(1, 2, 1));
  }

  @Test
  void badArraysAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Matrix.of(new double[][] {{1, 2}, {3}}))
        .withMessageContaining("row 1 has 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Matrix.column(1, Double.NaN))
        .withMessageContaining("NaN at row 2");
  }

  @Test
  void aSavedModelRecoversAsTheReceiverThatSavedIt(@TempDir Path temp) {
    Synthetic problem = Synthetic.real(0.1);
    Matrix pilots = new Matrix(problem.pilots());
    Matrix observations = new Matrix(problem.observations());
    Receiver trained = Receiver.train(pilots, "receiver.period=2");
    trained.saveModel(temp.resolve("model.json"));
    Receiver loaded = Receiver.train(pilots, "receiver.model=" + temp.resolve("model.json"));

    Result result = trained.recover(observations);
    assertThat(result.nmseDb(new Matrix(problem.signal())).orElseThrow()).isLessThan(-28);
    assertThat(loaded.recover(observations).signal().real()).isDeepEqualTo(result.signal().real());
  }
}
