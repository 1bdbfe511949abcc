package dev.grantfree.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.core.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class RunnerTest {
  private static final Map<String, String> SETTINGS = Map.of("seed", "1");

  @TempDir Path path;
  private final List<String> started = new CopyOnWriteArrayList<>();
  private final List<UnitProgress> progress = new CopyOnWriteArrayList<>();

  record Result(double value) {}

  @Test
  void afterAFailureOnlyWhatIsMissingRuns() {
    WorkUnit<Result> broken =
        unit(
            "b",
            false,
            () -> {
              throw new BadInputException("broken");
            });
    assertThatThrownBy(() -> run(1, List.of(unit("a", 0.1), broken))).hasMessage("broken");
    started.clear();

    assertThat(run(1, List.of(unit("a", 9), unit("b", Double.NaN))))
        .containsExactly(new Result(0.1), new Result(Double.NaN));
    assertThat(started).containsExactly("b");
    UnitProgress last = progress.get(progress.size() - 1);
    assertThat(List.of(last.resumed(), last.done(), last.total())).containsExactly(1, 2, 2);
  }

  @Test
  @Timeout(60)
  void untimedUnitsRunSideBySideAndTimedOnesAfterThemOnOneThread() {
    Phaser meeting = new Phaser(2);
    Supplier<Result> meet = () -> new Result(meeting.arriveAndAwaitAdvance());
    Supplier<Result> thread = () -> new Result(Thread.currentThread().getId());
    List<Result> results =
        run(
            3,
            List.of(
                unit("t1", true, thread),
                unit("t2", true, thread),
                unit("a", false, meet),
                unit("b", false, meet)));
    assertThat(started).endsWith("t1", "t2");
    assertThat(results.get(0)).isEqualTo(results.get(1));
  }

  @Test
  void aDamagedUnitIsDoneAgain() throws IOException {
    run(1, List.of(unit("a", 1)));
    try (var files = Files.list(path.resolve("units"))) {
      Files.writeString(files.findFirst().orElseThrow(), "{\"format\":1,\"un");
    }
    assertThat(run(1, List.of(unit("a", 2)))).containsExactly(new Result(2));
  }

  @Test
  void changedSettingsAreRefusedByName() {
    run(1, List.of(unit("a", 1)));
    assertThatThrownBy(() -> StudyFolder.open(path, Map.of("seed", "2")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("seed was 1, is 2");
  }

  @Test
  void aSettingThatWasAddedSinceChangesNothingWhileAtItsDefault() {
    run(1, List.of(unit("a\nseed = 2\nslots = 5", 1)));

    try (StudyFolder later = StudyFolder.open(path, Map.of("seed", "1", "cell.antennas", "1"))) {
      List<WorkUnit<Result>> units =
          List.of(
              unit("a\nslots = 5\ncell { antennas = 1, added = null }\nseed = 2", 2),
              unit("a\nslots = 5\ncell { antennas = 4, added = null }\nseed = 2", 3));
      assertThat(new Runner(later, 1, progress::add).run("test", units))
          .containsExactly(new Result(1), new Result(3));
    }
    assertThatThrownBy(() -> StudyFolder.open(path, Map.of("seed", "1", "cell.antennas", "4")))
        .hasMessageContaining("cell.antennas was 1, is 4");
  }

  @Test
  void aFolderWithOtherFilesIsLeftAlone() throws IOException {
    Files.writeString(path.resolve("results.csv"), "mine");
    assertThatThrownBy(() -> StudyFolder.open(path, SETTINGS)).hasMessageContaining("--out");
    assertThat(path.toFile().list()).containsExactly("results.csv");
  }

  @Test
  void aFolderInUseOrOfALaterFormatIsRefused() throws IOException {
    try (StudyFolder inUse = StudyFolder.open(path, SETTINGS)) {
      assertThatThrownBy(() -> StudyFolder.open(path, SETTINGS)).hasMessageContaining("in use");
    }
    Files.writeString(path.resolve("study.json"), "{\"format\": 2}");
    assertThatThrownBy(() -> StudyFolder.open(path, SETTINGS)).hasMessageContaining("format 2");
  }

  private List<Result> run(int threads, List<WorkUnit<Result>> units) {
    try (StudyFolder folder = StudyFolder.open(path, SETTINGS)) {
      return new Runner(folder, threads, progress::add).run("test", units);
    }
  }

  private WorkUnit<Result> unit(String key, double value) {
    return unit(key, false, () -> new Result(value));
  }

  private WorkUnit<Result> unit(String key, boolean timed, Supplier<Result> work) {
    return new WorkUnit<>(
        key,
        Result.class,
        1,
        timed,
        () -> {
          started.add(key);
          return work.get();
        });
  }
}
