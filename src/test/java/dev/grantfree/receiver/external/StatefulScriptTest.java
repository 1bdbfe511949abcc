package dev.grantfree.receiver.external;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cli.Invocation;
import dev.grantfree.io.matrix.MatrixFiles;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class StatefulScriptTest {
  private static final String CELL =
      """
      slots = 60, dashboard.enabled = off, trainer.enabled = off
      cell { devices = 900, pilot-length = 8, snr-db = 10 }
      traffic { model = markov, activity = 0.002, alarms.every = off }
      receiver { stateful = on, budget = 1s, false-alarm = 0.01 }
      """;

  /** Both fail if a slot comes out of its order, and their scores depend on all earlier slots. */
  private static final Map<String, String> SCRIPTS =
      Map.of(
          "mine.py",
          """
      def reset(cell):
          cell.last, cell.sum = -1, 0
      def detect(Y, cell):
          assert cell.slot == cell.last + 1, (cell.slot, cell.last)
          cell.last, cell.sum = cell.slot, cell.sum / 2 + abs(cell.A.T @ Y)
          return cell.sum
      """,
          "mine.m",
          """
      function scores = mine(Y, cell)
      persistent last total
      if cell.reset, last = -1; total = 0; end
      assert(cell.slot == last + 1);
      last = cell.slot;
      total = total / 2 + abs(cell.A' * Y);
      scores = total;
      """);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"mine.py", "mine.m"})
  void eachCellsSlotsComeInOrderOnAnyNumberOfThreads(String name) throws IOException {
    Scenario scenario =
        Scenario.load(Optional.of(file(name, "clock = virtual, cells = 2")), List.of());

    RunSummary one = Run.of(scenario.with("threads", 1)).execute();
    RunSummary three = Run.of(scenario.with("threads", 3)).execute();

    assertThat(three.total().slots().onTime()).isEqualTo(120);
    assertThat(three.total().histogram().silent()).isEqualTo(one.total().histogram().silent());
  }

  @Test
  void aSequenceStudyAndItsDataSetHaveSpells() throws IOException {
    Path file = file("mine.py", "slots = 300");
    Invocation.succeeding(
        "generate", file, "--sequence", "--count", 300, "--out", folder.resolve("set.npz"));
    Invocation.succeeding(
        "study",
        file("mine.py", "slots = 300, study { mode = sequence, replications = 1 }"),
        "--out",
        folder.resolve("out"));

    double[] active =
        MatrixFiles.read(new MatrixSource(folder.resolve("set.npz"), "active")).real();
    double again =
        IntStream.range(900, active.length).mapToDouble(i -> active[i] * active[i - 900]).sum();
    assertThat(again / Arrays.stream(active).sum()).isBetween(0.7, 0.9);
    assertThat(folder.resolve("out/results.csv"))
        .content()
        .containsPattern("false-alarm,0\\.0(0[5-9]|1)");
  }

  private Path file(String name, String settings) throws IOException {
    Programs.find(name.endsWith(".py") ? "python3" : "octave");
    Files.writeString(folder.resolve(name), SCRIPTS.get(name));
    return Files.writeString(
        folder.resolve("cell.conf"), CELL + "receiver.algorithm = " + name + "\n" + settings);
  }
}
