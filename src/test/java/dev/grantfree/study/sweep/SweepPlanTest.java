package dev.grantfree.study.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.grantfree.core.BadInputException;
import dev.grantfree.receiver.unfolded.FixedSettings;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.StudyFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepPlanTest {
  private static final String VARIANTS =
      """
      receiver.layers = 7
      study {
        grid {
          receiver.period = [2, 3]
          receiver.layers = [4, 8]
        }
        variants {
          Ours {}
          "A rival" { receiver.period = 1, grid.receiver.layers = [5] }
        }
      }
      """;

  @Test
  void variantsKeepTheirOrderAndReplaceTheAxesThatTheySet() throws IOException {
    assertThat(names(VARIANTS))
        .containsExactly(
            "Ours, P=2, T=4", "Ours, P=2, T=8", "Ours, P=3, T=4", "Ours, P=3, T=8", "A rival, T=5");
    Scenario rival = Scenario.parse(plan(VARIANTS).points().get(4).workload().text());
    assertThat(FixedSettings.read(rival.detectorSettings()).period()).hasValue(1);
    assertThat(FixedSettings.read(rival.detectorSettings()).layers()).hasValue(5);
  }

  @Test
  void casesMoveSeveralKeysTogether() throws IOException {
    assertThat(
            names(
                "study.grid.cases = [{cell {devices = 8, pilot-length = 4}},"
                    + " {cell {devices = 16, pilot-length = 6}}]"))
        .containsExactly("n=8, m=4", "n=16, m=6");
  }

  @Test
  void setPinsASweptKeyReplacesAnAxisAndDropsAVariant() throws IOException {
    String[] changes = {"receiver.layers=9", "study.grid.receiver.period=[4]"};
    assertThat(names(VARIANTS, changes)).containsExactly("Ours, P=4", "A rival");
    assertThat(plan(VARIANTS, changes).points())
        .allSatisfy(point -> assertThat(point.workload().text()).contains("layers = 9"));
    assertThat(names(VARIANTS, "study.variants={\"A rival\".seed = 2}")).endsWith("A rival, T=5");
    assertThat(names(VARIANTS, "study.variants.Ours=null")).containsExactly("A rival, T=5");
  }

  @Test
  void pinningAKeyLeavesOutOnlyTheFiguresAgainstIt() throws IOException {
    String figures =
        """
        study.grid { cell.antennas = [1, 2], receiver.layers = [2, 4] }
        study.figures = [
          { x = cell.antennas, y = nmse-db }
          { x = receiver.layers, y = nmse-db, panels = cell.antennas }
        ]
        """;
    assertThat(plan(figures, "cell.antennas=4").plots())
        .extracting(Plot::x)
        .containsExactly("receiver.layers");
  }

  @Test
  void setOfAKeyThatEveryVariantFixesIsRefused() {
    assertThatThrownBy(() -> plan("study.variants.A.seed = 3", "seed=4"))
        .hasMessageContaining("--set seed would do nothing");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          study.replicatons = 2                        | line 1: study.replicatons is not a setting; the nearest is study.replications
          study {}, replications = 2                   | the nearest is study.replications
          study.grid.reciever.layers = [1]             | line 1: reciever.layers is not a setting; the nearest is receiver.layers
          study.grid.receiver.layers = [4, 0]          | line 1: receiver.layers must be auto or a whole number
          study.grid.receiver.layers = []              | study.grid.receiver.layers needs at least one value
          study.grid.receiver.algorithm = [itsa]       | the nearest is ista
          study.grid.receiver.budget = [1ms, 2ms]      | receiver.budget is swept, but has no effect
          study.grid.cases = [1]                       | study.grid.cases[1] must be a block
          study.variants = [1]                         | study.variants must be a block
          study.figures = [{x = time-ms, y = nmse}]    | the nearest is nmse-db
          study {}, traffic.model = markov             | traffic.model needs study.mode = cell
          study.mode = cell, slots = unlimited         | would never end
          study {mode = cell, stop-at-errors = 5}      | needs mode = recovery
          study {}, cell {devices = 1e7, pilot-length = 1e5} | of memory
          seed = 1                                     | has no study { } block
          """)
  void aMistakeIsNamedBeforeAnyWork(String text, String message) {
    assertThatThrownBy(() -> plan(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          study {}                                           | du-psista P=1 T=10 threshold=residual refit=16
          study {}, receiver {sketch = count, layers = 4}    | du-psista P=2 l=256 count T=4 threshold=residual refit=3
          study {}, receiver.algorithm = du-sketched-ista    | du-sketched-ista l=256 gaussian T=20 threshold=residual refit=16
          study.grid.receiver.algorithm = [ista, amp, omp]   | ista P=1 T=160 threshold=residual refit=8, amp T=50 stop-early=on
          """)
  void theUserIsToldWhatAutoStoodFor(String text, String assumed) throws IOException {
    assertThat(plan(text).notes())
        .singleElement(STRING)
        .endsWith("most thorough: " + assumed + ".");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "study.mode = cell",
        "study {}, receiver {period = 1, layers = 4, budget = 1ms}",
        "study.grid.receiver.algorithm = [omp, oracle]"
      })
  void thereIsNoNoteWhereAutoPlaysNoPart(String text) throws IOException {
    assertThat(plan(text, "threads=2").notes()).isEmpty();
  }

  @Test
  void theUserIsToldOfAVariantOrOverrideWithoutEffect() throws IOException {
    assertThat(plan("receiver.algorithm = omp, study.variants.A.cells = 2", "slot=2ms").notes())
        .containsExactly("No effect with study.mode = recovery: slot, cells.");
  }

  @Test
  void aSweptSettingIsNamedWhereItHasNoEffectAndASharedOneOnlyIfItHasNoneAnywhere()
      throws IOException {
    String text =
        "receiver {layers = 2, refit = off, sketch = count, sketch-size = 9}, cell.path-loss.shadowing-db = 3, study.grid.receiver {algorithm = [amp, psista], period = [2, 3]}";

    assertThat(plan(text).notes())
        .containsExactly(
            "No effect with cell.channel = gaussian: cell.path-loss.shadowing-db.",
            "No effect with receiver.algorithm = amp: receiver.period.");
  }

  @Test
  void settingsFollowAnInputFilesContentButNotThePresentation() throws IOException {
    Path log = Files.createTempFile("log", ".csv");
    String text = "study.mode = cell, traffic.model = trace";
    String file = "traffic.trace.file=" + log;
    Map<String, String> before = settings(text, file);
    assertThat(settings(text, file, "study.title=New", "study.figures=[]", "threads=7"))
        .isEqualTo(before);
    Files.writeString(log, "time,device\n1,a\n");
    assertThat(settings(text, file)).isNotEqualTo(before);
    Files.delete(log);
  }

  @Test
  void everyShippedSweepIsValid() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("simulation/studies"))) {
      assertThat(
              files
                  .map(path -> StudyFile.read(path, List.of()))
                  .filter(file -> !file.block().has("kind") || file.block().is("kind", "sweep")))
          .isNotEmpty()
          .allSatisfy(file -> assertThat(SweepPlan.read(file).points()).hasSizeGreaterThan(1));
    }
  }

  @Property(seed = "1", tries = 200)
  void anyValueIsReadOrRefusedAsBadInput(@ForAll("lines") String line) {
    Throwable failure = catchThrowable(() -> settings("study.mode = recovery\n" + line));
    if (failure != null) {
      assertThat(failure).isInstanceOf(BadInputException.class);
    }
  }

  @Provide
  Arbitrary<String> lines() {
    return Combinators.combine(
            Arbitraries.of(
                "study",
                "study.grid",
                "study.grid.cases",
                "study.grid.seed",
                "study.grid.cell",
                "study.grid.slots",
                "study.variants",
                "study.variants.A",
                "study.variants.A.grid",
                "study.figures",
                "study.replications",
                "study.timed",
                "slots",
                "traffic.changes"),
            Arbitraries.of(
                "null",
                "1",
                "-1",
                "x",
                "\"\"",
                "[]",
                "{}",
                "[null]",
                "[[1]]",
                "[{}]",
                "[{a = 1}]",
                "{a = null}",
                "[1, {}]",
                "${nowhere}",
                "{\"a.b\" = 1}"))
        .as((key, value) -> key + " = " + value);
  }

  private static List<String> names(String text, String... changes) throws IOException {
    return plan(text, changes).points().stream()
        .map(
            p ->
                Stream.concat(Stream.of(p.variant()), p.steps().stream().map(Labels::of))
                    .filter(part -> !part.isEmpty())
                    .collect(Collectors.joining(", ")))
        .toList();
  }

  private static SweepPlan plan(String text, String... changes) throws IOException {
    return SweepPlan.read(StudyFiles.of(text, changes));
  }

  private static Map<String, String> settings(String text, String... changes) throws IOException {
    return new Sweep(StudyFiles.of(text, changes), TrialExecutor.local()).settings();
  }
}
