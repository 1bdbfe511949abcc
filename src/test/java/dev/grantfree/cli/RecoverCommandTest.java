package dev.grantfree.cli;

import static dev.grantfree.recover.Synthetic.COUNT;
import static dev.grantfree.recover.Synthetic.DEVICES;
import static dev.grantfree.recover.Synthetic.ROWS;
import static dev.grantfree.recover.Synthetic.gaussian;
import static dev.grantfree.recover.Synthetic.scaled;
import static dev.grantfree.recover.Synthetic.sparse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.io.matrix.MatrixWriter;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.recover.Synthetic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code recover} and {@code train}. In the commands here, {@code @} stands for the folder. */
class RecoverCommandTest {
  private static final String RECOVER = "recover --matrix @A.mat --observations @Y.csv";

  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource({"fixed, 2, 1", "fixed, 3, 1e-9", "fixed, 0, 1", "residual, 2, 1e5", "residual, 1, 1"})
  void aHandWrittenModelMatchesThePapersIterationInDoubles(String rule, int period, double scale)
      throws IOException {
    NumericArray uneven = scaled(gaussian(false, ROWS, DEVICES), i -> scale * (1 + i / ROWS % 3));
    Synthetic problem = save(Synthetic.of(uneven, sparse(false, 1), 0.1 * scale));
    NumericArray sketch = scaled(gaussian(false, ROWS / 2, ROWS), i -> Math.sqrt(2.0 / ROWS));
    write("S.npy", sketch);
    boolean fixed = rule.equals("fixed");
    double[] eta =
        IntStream.range(0, 12).mapToDouble(t -> (4e-4 + t % 2 * 1e-4) / scale / scale).toArray();
    double[] lambda =
        IntStream.range(0, 12).mapToDouble(t -> fixed ? 0.04 / (t + 1) : 2 * scale).toArray();
    Files.writeString(
        temp.resolve("m.json"),
        """
        { "format": 1, "period": %s, "sketch": "gaussian", "sketch_size": 20,
          "threshold": "%s", "refit": false, "eta": %s, "lambda": %s }
        """
            .formatted(period, rule, Arrays.toString(eta), Arrays.toString(lambda)));

    run(0, RECOVER + " --model @m.json --sketch-matrix @S.npy --out @out.npy");

    RealMatrix a = plain(uneven);
    RealMatrix s = plain(sketch);
    for (int i = 0; i < COUNT; i++) {
      RealVector y = plain(problem.observations()).getColumnVector(i);
      RealVector x = MatrixUtils.createRealVector(new double[DEVICES]);
      for (int t = 0; t < eta.length; t++) {
        boolean exact = period != 0 && t % period == 0;
        RealMatrix b = exact ? a : s.multiply(a);
        RealVector r = (exact ? y : s.operate(y)).subtract(b.operate(x));
        double theta = fixed ? lambda[t] : lambda[t] * eta[t] * r.getNorm();
        x =
            x.add(b.preMultiply(r).mapMultiply(eta[t]))
                .map(z -> Math.signum(z) * Math.max(Math.abs(z) - theta, 0));
      }
      assertThat(plain(read("out.npy")).getColumnVector(i).getDistance(x))
          .isLessThan(1e-4 * x.getNorm());
    }
  }

  @Test
  void theTruthIsScoredAndTheDetectedDevicesAreWritten() {
    Synthetic problem = save(Synthetic.real(0));
    Invocation run = run(0, RECOVER + " --truth @X.npz --out @out.mat:Xhat --detected @who.csv");

    assertThat(printedNmse(run)).isLessThan(-100);
    assertThat(run.out()).containsPattern("Missed detection +0.00000");
    assertThat(read("out.mat:Xhat").shape()).containsExactly(DEVICES, COUNT);
    assertThat(read("who.csv").real())
        .isEqualTo(Arrays.stream(problem.signal().real()).map(x -> x == 0 ? 0 : 1).toArray());
  }

  @Test
  void nothingIsOverwrittenUnasked() throws IOException {
    save(Synthetic.real(0));
    Path earlier = Files.writeString(temp.resolve("out.csv"), "mine");
    assertThat(run(2, RECOVER + " --out @out.csv").err()).contains("add --force");
    assertThat(run(2, "train --out @out.csv").err()).contains("add --force");
    assertThat(run(2, RECOVER + " --out @A.mat:X --force").err()).contains("named twice");
    assertThat(earlier).hasContent("mine");
    run(0, RECOVER + " --out @out.csv --force");
    assertThat(read("out.csv").shape()).containsExactly(DEVICES, COUNT);
  }

  @ParameterizedTest
  @CsvSource({"residual", "fixed"})
  void aModelTrainedForAMatrixServesItAtAnyScale(String rule) {
    NumericArray uneven = scaled(gaussian(false, ROWS, DEVICES), i -> 1e-5 * (1 + i / ROWS % 3));
    save(Synthetic.of(uneven, scaled(sparse(false, 1), i -> 1e9), 0));
    String settings =
        " --set receiver.refit=off --set cell.noise-variance=1e-4 --set cell.signal-power=9";
    run(0, "train --matrix @A.mat --out @m.json --set receiver.threshold=" + rule + settings);
    Invocation run = run(0, RECOVER + " --model @m.json --truth @X.npz --out @out.npy");

    assertThat(printedNmse(run)).isLessThan(-20);
  }

  @Test
  void aScenariosModelRunsInItsCellAndIsRefusedElsewhere() {
    save(Synthetic.real(0));
    String cell = " --set cell.devices=128 --set cell.pilot-length=64";
    assertThat(
            run(0, "train --out @m.json --set receiver.period=2 --set receiver.layers=12" + cell)
                .out())
        .contains("P=2 l=32 gaussian T=12");
    String briefly = " --set clock=virtual --set slots=50 --set dashboard.enabled=off";
    run(0, "run --out @run --set receiver.model=@m.json --set expect.nmse-db=-25" + briefly + cell);
    assertThat(run(2, RECOVER + " --model @m.json --out @out.npy").err())
        .contains("trained for a real 64 x 128 matrix", "real 40 x 80");
  }

  private Invocation run(int status, String command) {
    return Invocation.exitingWith(
        status,
        Arrays.stream(command.split(" ")).map(word -> word.replace("@", temp + "/")).toArray());
  }

  private static double printedNmse(Invocation run) {
    Matcher figure = Pattern.compile("(?s).*NMSE +(\\S+) dB.*").matcher(run.out());
    assertThat(figure.matches()).isTrue();
    return Double.parseDouble(figure.group(1));
  }

  private Synthetic save(Synthetic problem) {
    write("A.mat", problem.pilots());
    write("Y.csv", problem.observations());
    write("X.npz", problem.signal());
    return problem;
  }

  private void write(String name, NumericArray array) {
    MatrixWriter.write(MatrixSource.parse(temp + "/" + name), array);
  }

  private NumericArray read(String name) {
    return MatrixFiles.read(MatrixSource.parse(temp + "/" + name));
  }

  private static RealMatrix plain(NumericArray array) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(array.length(0), array.length(1));
    for (int i = 0; i < array.size(); i++) {
      matrix.setEntry(i % array.length(0), i / array.length(0), array.real()[i]);
    }
    return matrix;
  }
}
