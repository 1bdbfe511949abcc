package dev.grantfree.receiver.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.api.Cell;
import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.api.Simulation;
import dev.grantfree.cli.Invocation;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.external.OwnDetector.DetectorOutput;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedSettings;
import dev.grantfree.testing.ChildJvm;
import dev.grantfree.testing.PlainMatrix;
import dev.grantfree.testing.Programs;
import dev.grantfree.testing.TestCell;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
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

  private static final dev.grantfree.core.Matrix Y = CELL.slot(1).observation();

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
    assertThat(javaScores("receiver.options.scale=4")[0]).isEqualTo(4 * javaScores()[0]);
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
    DetectorOutput answer = ask(write(name, text), "receiver.options.by=[1, 7]");

    PlainMatrix expected =
        PlainMatrix.of(CELL.pilots()).adjoint().times(PlainMatrix.of(CELL.slot(1).observation()));
    assertThat(answer.scores()).hasSize(24).containsOnly(new double[] {7.06}, within(1e-6));
    assertThat(expected.relativeError(answer.signal().orElseThrow().toMatrix(1))).isLessThan(1e-6);
  }

  @Test
  void scoresBelowZeroKeepTheirOrder() throws IOException {
    float[] scores =
        decide(
                recovery(
                    write(
                        "mine.py",
                        "def detect(Y, cell): return [(j - 12) ** 3 for j in range(24)]")))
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
        "a.py | def detect(Y, cell): cell.A[0] = 0 | cell.A.copy()",
        "a.py | def prepare(cell): open('a.py')\\ndetect = max | a.py lies beside the script",
        "a.py | def detect(Y, cell): cell.work = -1; return cell.gains | cell.work is -1.0",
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

    assertThatThrownBy(() -> recovery(script))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(name, fault)
        .hasMessageNotContaining("grantfree_host");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "detect.m | function s = detect(Y, cell)\\n s = 2 * cell.gains;\\nend | false",
        "a.m | function varargout = a(Y, cell)\\n varargout = {2 * cell.gains, cell.A' * Y};\\nend | true",
        "a.m | function varargout = a(Y, cell)\\n varargout{1} = 2 * cell.gains;\\nend | false",
        "a.m | function [s, varargout] = a(Y, cell)\\n s = 2 * cell.gains;\\nend | false",
        "a.py | from detector import two\\ndef detect(Y, cell): return two * cell.gains | false",
        "json.py | def detect(Y, cell): return [2 * cell.gains, cell.A.T @ Y] | true",
        "a.py | def detect(Y, cell): return cell.gains * (2 + 1e-12j) | false",
        "a.py | import multiprocessing as mp\\ndef twice(x): return 2 * x\\ndef detect(Y, cell):\\n with mp.get_context('spawn').Pool(1) as pool: return pool.apply(twice, [cell.gains]) | false",
        "a.py | import pickle\\nclass Net: by = 2\\nnets = [pickle.loads(b'c%s\\x0aNet\\x0a)R.' % m) for m in (b'__main__', b'a')]\\ndef detect(Y, cell): return nets[0].by * cell.gains | false",
      })
  void ordinaryCodeWorks(String name, String text, boolean givesX) throws IOException {
    write("detector.py", "two = 2");

    DetectorOutput answer = ask(write(name, text));

    assertThat(answer.scores()).hasSize(24).containsOnly(2);
    assertThat(answer.signal().isPresent()).isEqualTo(givesX);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a.py | def detect(Y, cell): cell.work = 1.9e6; return cell.gains | 1900000",
        "a.py | def prepare(cell): cell.work = 7\\ndef detect(Y, cell): cell.work += 1; return cell.gains | 8",
        "a.py | def detect(Y, cell): cell.work = Y; return cell.gains | 500",
        "a.m | function [s, X, c] = a(Y, c)\\n s = c.gains; X = []; c.work = 1.9e6;\\nend | 1900000",
        "a.m | function [s, cell] = a(Y, cell)\\n s = cell.gains; cell.work = 8;\\nend | 8",
        "a.m | function [s, X, rounds] = a(Y, cell)\\n s = cell.gains; X = [];\\nend | 500",
      })
  void aScriptsOwnWorkGoesBeforeTheSetting(String name, String text, long work) throws IOException {
    OwnDetector detector = detector(write(name, text), "receiver.script.work=500");

    assertThat(detector.detect(Y, 0, false).work()).hasValue(work);
    assertThat(detector.detect(Y, 0, false).work()).hasValue(work);
  }

  @Test
  void workThatNobodyStatesIsUnknown() {
    String script = EXAMPLES.resolve("matched_filter.py").toString();

    Decision stated = decide(recovery(script));

    assertThat(stated.workIsKnown()).isTrue();
    assertThat(stated.work()).isEqualTo(4 * 24 * 12 * 3);
    assertThat(decide(recovery(MatchedFilter.class.getName())).workIsKnown()).isFalse();
    assertThat(UnusedSettings.of(Scenario.of("receiver.script.work=5")).warnings())
        .singleElement()
        .asString()
        .contains("receiver.script.work", "has no effect");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.py | import sys\\ndef detect(Y, cell):\\n sys.calls = getattr(sys, 'calls', 0) + 1\\n return sys.calls * cell.gains",
        "a.m | function s = a(Y, cell)\\n global calls\\n calls(end + 1) = 1;\\n s = numel(calls) * cell.gains;\\nend"
      })
  void stateLastsAsLongAsItsCell(String name, String text) throws IOException {
    String script = write(name, text);
    OwnDetector first = detector(script);

    assertThat(first.detect(Y, 0, false).scores()).containsOnly(1);
    assertThat(first.detect(Y, 0, false).scores()).containsOnly(2);
    assertThat(ask(script).scores()).containsOnly(1);
  }

  @Test
  void aScriptThatHangsIsStopped() throws IOException {
    String script =
        write(
            "a.py",
            """
            import os, time
            with open(__file__ + ".pid", "w") as file:
                file.write(str(os.getpid()))
            def detect(Y, cell): time.sleep(600)
            """);

    assertThatThrownBy(() -> ask(script, "receiver.script.timeout=500ms"))
        .hasMessageContaining("no answer within 0.5 s");
    awaitEnd(Long.parseLong(Files.readString(Path.of(script + ".pid"))));
  }

  @Test
  void anInterpreterThatDiesEndsTheWaitAndItsChild() throws IOException {
    String script =
        write(
            "a.py",
            """
            import os, time
            child = os.fork()
            if child == 0:
                time.sleep(600)
            calls = []
            def detect(Y, cell):
                calls.append(1)
                return [child] * 24 if len(calls) == 1 else os._exit(1)
            """);
    OwnDetector detector = detector(script, "receiver.script.timeout=10m");
    long child = (long) detector.detect(Y, 0, false).scores()[0];

    assertThatThrownBy(() -> detector.detect(Y, 0, false))
        .hasMessageContaining("its interpreter ended");
    awaitEnd(child);
  }

  /** Asks a script while the JVM exits, as a worker does after Ctrl-C. */
  public static final class Exiting {
    public static void main(String[] arguments) {
      OwnDetector detector = detector(arguments[0]);
      Supplier<Long> pid = () -> (long) detector.detect(Y, 0, false).scores()[0];
      System.out.println(pid.get());
      Runnable askUntilRefused = () -> Stream.generate(pid).forEach(any -> {});
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    catchThrowable(askUntilRefused::run);
                    System.out.println(catchThrowable(pid::get));
                  }));
    }
  }

  @Test
  void noOctaveOutlivesGrantfreeOrStartsWhileItEnds() throws Exception {
    String script = write("a.m", "function s = a(Y, cell)\\n s = getpid() * cell.gains;\\nend");
    Process exiting =
        ChildJvm.of(List.of(), Exiting.class, List.of(script))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();

    List<String> lines = exiting.inputReader().lines().toList();

    assertThat(lines).hasSize(2).last().asString().contains("grantfree is ending");
    awaitEnd(Long.parseLong(lines.get(0)));
  }

  @Test
  void aBrokenNumPyIsToldFromAMissingOne() throws IOException {
    write("numpy.py", "raise ImportError('libblas.so.3 is missing')");
    String python = write("python", "#!/bin/sh\\nPYTHONPATH='" + folder + "' exec python3 \"$@\"");
    assertThat(new File(python).setExecutable(true)).isTrue();

    assertThatThrownBy(() -> ask(write("a.py", ""), "receiver.script.interpreter=" + python))
        .hasMessageContainingAll("NumPy is broken", "libblas.so.3");
  }

  @Test
  void thePythonOfAnActiveEnvironmentComesFirst() throws IOException {
    List<String> programs =
        List.of("venv/python.exe", "system/python3", "venv/matlab", "system/octave");
    for (String program : programs) {
      FileUtils.touch(folder.resolve(program).toFile());
      assertThat(folder.resolve(program).toFile().setExecutable(true)).isTrue();
    }
    String path = folder.resolve("venv") + File.pathSeparator + folder.resolve("system");

    assertThat(Interpreters.on(path, new Script(Path.of("a.py"))).get(0)).endsWith("python.exe");
    assertThat(Interpreters.on(path, new Script(Path.of("a.m"))).get(0)).endsWith("octave");
  }

  @Test
  void aMissingInterpreterOrScriptIsNamed() throws IOException {
    String script = write("a.py", "");

    assertThatThrownBy(() -> recovery(script, "receiver.script.interpreter=no-such-python"))
        .hasMessageContainingAll(
            "no-such-python", "no such program", "receiver.script.interpreter");
    assertThatThrownBy(() -> recovery(folder.resolve("b.py").toString()))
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

  /** Where nothing reaps an orphan, it stays listed, but without its command. */
  private static void awaitEnd(long pid) {
    while (ProcessHandle.of(pid).flatMap(handle -> handle.info().command()).isPresent()) {
      assertThat(Thread.interrupted()).as("process %s is still running", pid).isFalse();
      Thread.yield();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "told.py | def detect(Y, cell): return [cell.noise_variance], cell.covariance",
        "told.m | function [noise, R] = told(Y, cell)\\nnoise = cell.noise_variance; R = cell.covariance;"
      })
  void aScriptIsToldTheChannelsCovarianceAndAllThatActsAsNoise(String name, String code)
      throws IOException {
    Programs.find(name.endsWith(".py") ? "python3" : "octave");
    Script script = new Script(Path.of(write(name, code)));
    Scenario scenario =
        Scenario.of(
            "cell.devices=24",
            "cell.pilot-length=12",
            "cell.channel=path-loss",
            "cell.neighbours=6",
            "cell.subcarriers=12",
            "cell.multipath.profile=exponential",
            "cell.multipath.delay-spread=1us");
    ReceiverBelief belief = TestCell.belief(scenario);
    OwnSettings own = scenario.receiver().own();

    DetectorOutput told =
        new ScriptDetector(script, own, belief, CELL.pilots()).detect(Y, 0, false);
    DetectorOutput flat =
        new ScriptDetector(script, own, CELL.belief(KernelKind.DIRECT), CELL.pilots())
            .detect(Y, 0, false);

    assertThat(told.scores()[0])
        .isEqualTo(belief.noise().withAllModes(), within(1e-12))
        .isGreaterThan(scenario.cell().noiseVariance());
    // Between subcarriers f apart, an exponential profile gives 1 / (1 + 2πi·f·spread).
    Complex expected = new Complex(1, 2 * Math.PI * 11 * 15e3 * 1e-6).reciprocal();
    NumericArray covariance = told.signal().orElseThrow();
    assertThat(covariance.real()[11]).isCloseTo(expected.getReal(), within(0.06));
    assertThat(covariance.imaginary()[11]).isCloseTo(expected.getImaginary(), within(0.06));
    assertThat(flat.signal().orElseThrow().real()).hasSize(144).containsOnly(1);
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace("\\n", "\n") + "\n").toString();
  }

  private static DetectorOutput ask(String script, String... settings) {
    return detector(script, settings).detect(Y, 0, false);
  }

  /** Without the hundreds of slots on which scores are ranked. */
  private static OwnDetector detector(String file, String... settings) {
    Script script = new Script(Path.of(file));
    OwnSettings own = Scenario.of(settings).receiver().own();
    ReceiverBelief belief = CELL.belief(KernelKind.DIRECT);
    return new CheckedDetector(
        script.name(),
        () -> new ScriptDetector(script, own, belief, CELL.pilots()),
        belief.dimensions());
  }

  private static float[] javaScores(String... settings) {
    DetectorRecovery recovery =
        (DetectorRecovery) recovery(MatchedFilter.class.getName(), settings);
    Decision decision = decide(recovery);
    recovery.restoreScores(List.of(decision));
    return decision.scores();
  }

  private static Decision decide(Recovery recovery) {
    return CELL.recover(recovery, Y);
  }

  private static Recovery recovery(String algorithm, String... settings) {
    Scenario scenario = Scenario.of(settings).with("receiver.algorithm", algorithm);
    // A stored scenario must give the same detector.
    ReceiverBuilder builder = Scenario.parse(scenario.render()).receiverBuilder();
    return builder
        .prepare(
            builder.mostThorough(scenario.outline()), CELL.belief(KernelKind.DIRECT), Progress.NONE)
        .newRecovery();
  }
}
