package dev.grantfree.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cli.Invocation;
import dev.grantfree.testing.Programs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a study keeps when a script, or anything that it reads, changes or moves. */
@Timeout(120)
class ChangedScriptTest {
  private static final String STUDY =
      """
      cell { devices = 64, pilot-length = 8 }, slots = 10, threads = 1
      study { replications = 1, timed = off, figures = [] }
      """;

  @TempDir Path folder;
  private Path home;

  @BeforeEach
  void needPython() {
    Programs.find("python3");
    home = folder.resolve("first");
  }

  @Test
  void aPackageOrADataFileThatOnlyTheRunningScriptNamesCounts() throws IOException {
    write("lib/algos/power.py", "power = 2");
    write("w1", "1");
    write(
        "mine.py",
        """
        import importlib, pathlib, sys
        here = pathlib.Path(__file__).parent
        sys.path.append(str(here / "LIB".lower()))
        power = importlib.import_module("algos.power").power
        weight = float((here / ("w" + str(1))).read_text())
        log = here / "log.txt"
        log.open("a").write("loaded")
        def detect(Y, cell): return weight * abs(cell.A.T @ Y) ** power
        """);
    write("study.conf", STUDY + "receiver.algorithm = mine.py");
    study();

    write("notes.txt", "unread");
    assertThat(study().err()).contains("(1 from before)");
    write("lib/algos/power.py", "power = 3");
    assertThat(study().err()).doesNotContain("from before");
    write("w1", "2");
    assertThat(study().err()).doesNotContain("from before");
  }

  @Test
  void anEditDuringAStudyIsToldAndItsTrialIsNotKept() throws IOException {
    String script =
        """
        import os
        def prepare(cell): os.system(f"sed -i s/squared/cubed/ '{__file__}'")
        def detect(Y, cell): return abs(cell.A.T @ Y)  # squared
        """;
    write("mine.py", script);
    write("study.conf", STUDY + "receiver.algorithm = mine.py");

    assertThat(study().out()).contains("mine.py changed during the study");
    write("mine.py", script);
    assertThat(study().err()).as("with the old code").doesNotContain("from before");
    Invocation withNewCode = study();

    assertThat(withNewCode.err()).doesNotContain("from before");
    assertThat(withNewCode.out()).doesNotContain("changed during");
  }

  @Test
  void aStudyThatMovesWithItsScriptKeepsItsTrials() throws IOException {
    write("weight.txt", "1");
    write("pilots.csv", "1,0,1,2,-1\n0,1,1,-1,3\n1,1,0,1,1\n");
    write(
        "mine.py",
        """
        import pathlib
        weight = float(pathlib.Path(__file__).with_name("weight.txt").read_text())
        def detect(Y, cell): return weight * abs(cell.A.T @ Y)
        """);
    write(
        "study.conf",
        """
        cell.pilot-file = pilots.csv, slots = 10
        study { replications = 1, timed = off, figures = [] }
        study.grid.receiver.algorithm = [omp, mine.py]
        """);
    study();

    moveTo("second place/deeper");
    assertThat(study().err()).contains("(2 from before)");
    write("weight.txt", "2");
    assertThat(study().err()).contains("(1 from before)");
    moveTo("third");
    assertThat(study().err()).contains("(2 from before)");

    write("pilots.csv", "2,0,1,2,-1\n0,1,1,-1,3\n1,1,0,1,1\n");
    assertThat(
            Invocation.of("study", home.resolve("study.conf"), "--out", home.resolve("out")).err())
        .contains("other settings", "pilots.csv");
  }

  @ParameterizedTest
  @CsvSource({
    "recovery, receiver.algorithm",
    "cell, receiver.algorithm",
    "recovery, cell.channel",
    "cell, cell.channel"
  })
  void eachTrialHasAnInterpreterThatEndsWithIt(String mode, String key) throws IOException {
    write(
        "mine.py",
        """
        import os
        with open(__file__ + ".pids", "a") as pids: print(os.getpid(), file=pids)
        def channel(senders, slot, cell, rng): return rng.normal(size=len(senders))
        def detect(Y, cell): return abs(cell.A.T @ Y)
        """);
    write(
        "study.conf",
        STUDY
            + "receiver.algorithm = omp, "
            + key
            + " = mine.py, study { replications = 2, mode = "
            + mode
            + " }");

    study();

    List<String> pids = Files.readAllLines(home.resolve("mine.py.pids"));
    // Planning the study runs a channel too, to see whether it varies.
    assertThat(pids).hasSize(key.equals("cell.channel") ? 3 : 2).doesNotHaveDuplicates();
    for (String pid : pids) {
      ProcessHandle.of(Long.parseLong(pid))
          .ifPresent(left -> assertThat(left.onExit()).succeedsWithin(Duration.ofSeconds(30)));
    }
  }

  @Test
  void aChannelsTrialsAreKeptWhenItMovesAndRepeatedWhenItChanges() throws IOException {
    write("h.csv", "1,2\n".repeat(64));
    write("weight.txt", "1");
    write(
        "fading.py",
        """
      import pathlib
      weight = float(pathlib.Path(__file__).with_name("weight.txt").read_text())
      def channel(senders, slot, cell, rng): return weight * rng.normal(size=len(senders))
      """);
    write(
        "study.conf",
        STUDY
            + """
      receiver.algorithm = omp
      study.variants { Script { cell.channel = fading.py }, File { cell.channel-file = h.csv }, Ours {} }
      """);
    study();

    moveTo("second place");
    assertThat(study().err()).contains("(3 from before)");
    write("weight.txt", "1.1");
    assertThat(study().err()).contains("(2 from before)");
    write("h.csv", "1,3.5\n".repeat(64));
    assertThat(study().err()).contains("(2 from before)");
  }

  @Test
  void anInterpreterMayMoveOnlyWithItsScript() {
    Map<String, String> stored = settings("/old/mine.py", "/old/venv/python");

    assertThat(MovedFiles.between(settings("/new/mine.py", "/new/venv/python"), stored))
        .containsOnlyKeys("/new/mine.py", "/new/venv/python");
    assertThat(MovedFiles.between(settings("/new/mine.py", "/opt/python"), stored))
        .containsOnlyKeys("/new/mine.py");
    assertThat(MovedFiles.between(settings("/new/other.py", "/new/venv/python"), stored)).isEmpty();
  }

  private static Map<String, String> settings(String script, String interpreter) {
    return Map.of("receiver.algorithm", script, "receiver.script.interpreter", interpreter);
  }

  private void moveTo(String place) throws IOException {
    FileUtils.moveDirectory(home.toFile(), folder.resolve(place).toFile());
    home = folder.resolve(place);
  }

  private void write(String name, String text) throws IOException {
    FileUtils.write(home.resolve(name).toFile(), text, StandardCharsets.UTF_8);
  }

  private Invocation study() {
    return Invocation.succeeding("study", home.resolve("study.conf"), "--out", home.resolve("out"));
  }
}
