package dev.grantfree.receiver.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.api.Cell;
import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.api.Simulation;
import dev.grantfree.cli.Invocation;
import dev.grantfree.core.BadInputException;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Programs;
import dev.grantfree.testing.TestCell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ScriptsTest {
  private static final Path EXAMPLES = Path.of("simulation", "detectors");
  private static final TestCell CELL = TestCell.of(24, 12, 3, true, 1);

  @TempDir Path folder;

  public static final class MatchedFilter implements Detector {
    private Cell cell;

    @Override
    public void prepare(Cell given) {
      cell = given;
    }

    @Override
    public Detection detect(dev.grantfree.api.Matrix y) {
      dev.grantfree.api.Matrix a = cell.pilots();
      double[] scores = new double[a.columns()];
      for (int j = 0; j < scores.length; j++) {
        double energy = 0;
        for (int antenna = 0; antenna < y.columns(); antenna++) {
          Complex sum = Complex.ZERO;
          energy = 0;
          for (int i = 0; i < a.rows(); i++) {
            Complex pilot = new Complex(a.real(i, j), -a.imaginary(i, j));
            sum = sum.add(pilot.multiply(new Complex(y.real(i, antenna), y.imaginary(i, antenna))));
            energy += Math.pow(pilot.abs(), 2);
          }
          scores[j] += Math.pow(sum.abs(), 2);
        }
        scores[j] *= ((Number) cell.options().getOrDefault("scale", 1)).doubleValue() / energy;
      }
      return Detection.of(scores);
    }
  }

  @BeforeAll
  static void needInterpreters() {
    Programs.find("python3");
    Programs.find("octave-cli");
  }

  @Test
  void theMatchedFilterDetectsTheSameInPythonOctaveAndJava() {
    List<List<Double>> figures =
        Stream.of(
                MatchedFilter.class.getName(),
                EXAMPLES.resolve("matched_filter.py"),
                EXAMPLES.resolve("matched_filter.m"))
            .map(
                algorithm ->
                    Simulation.of(
                            "clock=virtual",
                            "slots=100",
                            "cell.devices=200",
                            "cell.pilot-length=30",
                            "cell.antennas=4",
                            "cell.channel=rayleigh",
                            "traffic.activity=0.02",
                            "receiver.false-alarm=0.01",
                            "trainer.enabled=off",
                            "receiver.algorithm=" + algorithm)
                        .run())
            .map(
                summary ->
                    List.of(
                        summary.missedDetection().orElseThrow(),
                        summary.falseAlarm().orElseThrow(),
                        summary.delivered().orElseThrow()))
            .toList();

    assertThat(figures.get(0).get(0)).isBetween(0.01, 0.5);
    assertThat(figures).containsOnly(figures.get(0));
  }

  @Test
  void optionsReachADetectorInJava() {
    float plain = recover(MatchedFilter.class.getName()).scores()[0];

    assertThat(recover(MatchedFilter.class.getName(), "receiver.options.scale=4").scores()[0])
        .isEqualTo(4 * plain);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "mine.py | import sys\\ndef detect(Y, cell):\\n print('x' * 99999); sys.stdin.read()\\n return cell.gains * cell.options['by'][1] + cell.activity + cell.noise_variance, cell.A.conj().T @ Y",
        "mine.m | function [s, X] = mine(Y, cell)\\n disp(repmat('x', 1, 99999))\\n s = cell.gains' * cell.options.by(2) + cell.activity + cell.noise_variance;\\n X = cell.A' * Y;\\nend"
      })
  void aScriptIsToldTheCellAndGivesXWhateverItPrints(String name, String text) throws IOException {
    Decision decision = recover(write(name, text), "receiver.options.by=[1, 7]");

    PlainMatrix expected =
        PlainMatrix.of(CELL.pilots()).adjoint().times(PlainMatrix.of(CELL.slot(1).observation()));
    assertThat(decision.scores()).hasSize(24).containsOnly(7.06f);
    assertThat(expected.relativeError(decision.signal())).isLessThan(1e-6);
  }

  @Test
  void scoresBelowZeroKeepTheirOrder() throws IOException {
    float[] scores =
        recover(write("mine.py", "def detect(Y, cell): return [(j - 12) ** 3 for j in range(24)]"))
            .scores();

    assertThat(scores).isSorted().doesNotHaveDuplicates();
    assertThat(scores[0]).isPositive();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a.py | def detect(Y, cell):\\n return 1 / 0 | a.py\", line 2, in detect",
        "a.py | def detect(Y, cell) | SyntaxError",
        "a.py | x = 1 | no function detect(Y, cell)",
        "a.py | def detect(Y, cell): pass | NoneType for scores",
        "a.py | def detect(Y, cell): return [1, 2, 3] | 3 scores for 24 devices",
        "a.py | def detect(Y, cell): return cell.A.T @ Y | scores are complex",
        "a.py | def detect(Y, cell): return cell.gains, Y | X is 24 x 3",
        "a.py | def detect(Y, cell): return [1, float('nan')] * 12 | device 2 (counted from 1) is NaN",
        "a.py | import os\\ndef detect(Y, cell): print('last words'); os._exit(3) | last words",
        "a.py | import os\\ndef detect(Y, cell): print('no line end', end=''); os._exit(3) | no line end",
        "a.m | function s = a(Y, cell)\\n s = Y * Y;\\nend | a.m, line 2",
        "a.m | function s = a(Y, cell)\\n s = 'text';\\nend | gave a char",
        "a-b.m | function s = a(Y, cell)\\nend | no name for a function"
      })
  void aFaultIsNamedWithItsScript(String name, String text, String fault) throws IOException {
    String script = write(name, text);

    assertThatThrownBy(() -> recover(script))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(name, fault)
        .hasMessageNotContaining("grantfree_host");
  }

  @Test
  void aScriptThatHangsIsStopped() throws IOException {
    String script =
        write(
            "a.py",
            "import os\\ndef detect(Y, cell):\\n while 'hang' in cell.options: pass\\n return [os.getpid()] * 24");
    // The script's process is used again, so its id is known however soon it is stopped.
    long pid = (long) recover(script).scores()[0];
    ProcessHandle process = ProcessHandle.of(pid).orElseThrow();

    assertThatThrownBy(
            () -> recover(script, "receiver.options.hang=on", "receiver.script.timeout=500ms"))
        .hasMessageContaining("no answer within 0.5 s");
    assertThat(process.onExit()).succeedsWithin(Duration.ofSeconds(30));
  }

  @Test
  void aMissingInterpreterOrScriptIsNamed() throws IOException {
    String script = write("a.py", "");

    assertThatThrownBy(() -> recover(script, "receiver.script.interpreter=no-such-python"))
        .hasMessageContainingAll(
            "no-such-python", "no such program", "receiver.script.interpreter");
    assertThatThrownBy(() -> recover(folder.resolve("b.py").toString()))
        .hasMessageContaining("b.py, which is no file");
  }

  @Test
  void aStudySweepsOptionsAndRunsAgainOnlyTheScriptThatChanged() throws IOException {
    write("helper.py", "power = 2");
    write(
        "mine.py",
        "from helper import power\\ndef detect(Y, cell): return abs(cell.A.T @ Y)[:, 0] ** power * (cell.options['on'] > 0)");
    Path study =
        Files.writeString(
            folder.resolve("study.conf"),
            """
        cell { devices = 32, pilot-length = 16 }, slots = 40
        study { replications = 1, timed = off, figures = [] }
        study.variants {
          omp { receiver.algorithm = omp }
          mine { receiver.algorithm = mine.py, grid.receiver.options.on = [0, 1] }
        }
        """);
    Supplier<String> progress =
        () -> Invocation.succeeding("study", study, "--out", folder.resolve("out")).err();

    assertThat(progress.get()).contains("Trials: 0 of 3").doesNotContain("Warning");
    assertThat(progress.get()).contains("(3 from before)");
    write("helper.py", "power = 3");
    assertThat(progress.get()).contains("(1 from before)");
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace("\\n", "\n") + "\n").toString();
  }

  private static Decision recover(String algorithm, String... settings) {
    Scenario scenario = Scenario.of(settings).with("receiver.algorithm", algorithm);
    // A stored scenario must give the same detector.
    ReceiverBuilder builder = Scenario.parse(scenario.render()).receiverBuilder();
    Recovery recovery =
        builder
            .prepare(
                builder.mostThorough(scenario.outline()),
                CELL.belief(KernelKind.DIRECT),
                Progress.NONE)
            .newRecovery();
    return CELL.recover(recovery, CELL.slot(1).observation());
  }
}
