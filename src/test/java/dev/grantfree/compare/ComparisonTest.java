package dev.grantfree.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.cli.Invocation;
import dev.grantfree.core.BadInputException;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Tally;
import dev.grantfree.measure.Timing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
  private static final Path RELEASED =
      Path.of("src/test/resources/dev/grantfree/release/450aaf5/run");

  @TempDir Path folder;

  @Test
  void aNewRunIsSetBesideOneOfTheRelease() {
    Path fresh = folder.resolve("a&b");
    Invocation.succeeding(
        "run", RELEASED.resolve("scenario.conf"), "--set=receiver.algorithm=omp", "--out", fresh);
    Path page = folder.resolve("both.html");

    String text = Invocation.succeeding("compare", RELEASED, fresh, "--out", page).out();

    assertThat(text.lines().takeWhile(line -> !line.isEmpty()).map(StringUtils::normalizeSpace))
        .containsExactly("Setting run a&b", "receiver.algorithm du-psista omp");
    assertThat(text)
        .containsPattern("On time +100% ")
        .containsPattern("Delivered +85.4% ")
        .containsPattern("NMSE +-14.3 dB ")
        .containsPattern("Latency, p99 +21.1 us ");
    assertThat(page)
        .content(StandardCharsets.UTF_8)
        .contains("a&amp;b", "alt=\"NMSE (dB), over time\"")
        .doesNotContain("a&b");
    assertThat(Invocation.of("compare", RELEASED, fresh, "--out", page).err()).contains("--force");
  }

  @Test
  void rowsWithNoFigureAndTheDashboardsPortAreLeftOut() throws IOException {
    Path one = copy("one");
    Path other = copy("other");
    change(other, "scenario.conf", text -> text + "\ndashboard.port = 9999\n");
    for (Path run : List.of(one, other)) {
      change(
          run,
          "summary.json",
          text -> text.replace("nmse_db", "no").replace("recovery_ms", "none"));
    }

    assertThat(Comparison.of(List.of(one, other)).text())
        .contains("the same settings", "Delivered")
        .doesNotContain("9999", "NMSE", "Recovery", "n/a");
  }

  @Test
  void theSlotsReadBackAddUpToTheSummary() {
    Tally tally = Tally.of(Measures.ofRuns());
    StoredSlots.read(RELEASED.resolve("slots.csv"), 32, tally::add);
    StoredRun run = StoredRun.read("", RELEASED);
    for (Measure measure :
        List.of(
            Measures.ON_TIME,
            Measures.DELIVERED,
            Measures.NMSE_DB,
            Measures.MISSED_DETECTION,
            Measures.FALSE_ALARM,
            Measures.LATENCY_P99_MS)) {
      assertThat(tally.sums().valueOrNaN(measure))
          .as(measure.name())
          .isCloseTo(run.value(measure), within(1e-4));
    }
  }

  @Test
  void curvesKeepTheirPlaceInTimeAsSpansMerge() {
    RunCurves curves = new RunCurves("", Duration.ofSeconds(1));
    IntStream.range(0, 200)
        .forEach(
            slot ->
                curves.add(
                    new SlotRecord(
                        new SlotResult(
                            0,
                            slot,
                            slot < 100 ? Outcome.ON_TIME : Outcome.DROPPED,
                            new Timing(0, 0, 0, 0, 0),
                            null,
                            null,
                            0,
                            null),
                        0,
                        new int[0],
                        new SlotRecord.Packets(
                            0, 0, 0, List.of(), 0, new SlotRecord.Age(0, 0), Map.of()),
                        OptionalDouble.empty())));
    assertThat(curves.overTime(Measures.ON_TIME).points())
        .hasSize(50)
        .allMatch(
            point ->
                point.x().value() % 4 == 2
                    && point.y().value() == (point.x().value() < 100 ? 1 : 0));
  }

  @Test
  void aKilledRunIsShownAsFarAsItGot() throws IOException {
    Path killed = copy("a/run");
    change(
        killed,
        "summary.json",
        text ->
            text.replace("\"complete\" : true", "\"complete\" : false")
                .replace("\"dropped\" : 0", "\"dropped\" : 6"));
    change(killed, "slots.csv", text -> text + "1,12,on_ti");
    Path bare = copy("b/run");
    Files.delete(bare.resolve("slots.csv"));

    assertThat(Comparison.of(List.of(killed, bare)).page())
        .contains(
            "24 (incomplete)",
            "lost 25% of its slots",
            Path.of("b/run") + " has no slots.csv",
            "the same settings",
            "over time");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      summary.json  | "format" : 1  | "format" : 2  | from a later grantfree
      summary.json  | "kernel" :    | "kernel"      | summary.json, line 4
      summary.json  | "slots"       | "other"       | is not a run's summary
      scenario.conf | slot = 1ms    | slot = soon   | scenario.conf, line 4
      slots.csv     | 0,1,on_time,7 | 0,1,on_time,x | line 3: senders cannot be
      slots.csv     | ,0,7,6,0      | ,0            | line 3: the row has 17 of 20 cells
      slots.csv     | outcome       | other         | has no header
      """)
  void aDamagedFileIsNamedWithTheCause(String file, String before, String after, String message)
      throws IOException {
    Path run = copy("run");
    change(run, file, text -> text.replace(before, after));
    Invocation refused = Invocation.of("compare", run, "--out", folder.resolve("page.html"));
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(file, message);
  }

  @Test
  void whatIsNoRunsFolderIsRefused() {
    assertThat(Invocation.of("compare", folder).err()).contains("has no summary.json");
    assertThat(Invocation.of("compare", folder.resolve("none")).err()).contains("no such folder");
    assertThat(Invocation.of("compare", RELEASED.resolve("slots.csv")).err()).contains("is a file");
    assertThat(Invocation.of("compare", RELEASED.resolveSibling("studies/cell")).err())
        .contains("a study's folder");
    assertThat(Invocation.of("compare", RELEASED, RELEASED.resolve(".")).err()).contains("twice");
    assertThat(Invocation.of("compare", RELEASED, "--out", folder.resolve("a.pdf")).err())
        .contains(".html");
  }

  @Property(tries = 100, seed = "1")
  void rowsWithAnyDamageAreReadOrRefusedByName(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(Files.readString(RELEASED.resolve("slots.csv")));
    List<String> damage = List.of("", ",", "\n", "\"", "-", "NaN", "e99", "999999999999", ";");
    int at = random.nextInt(text.length());
    text.replace(at, at + random.nextInt(5), damage.get(random.nextInt(damage.size())));
    Path file = Files.writeString(Files.createTempFile("slots", ".csv"), text);
    try {
      RunCurves curves = new RunCurves("", Duration.ofMillis(1));
      StoredSlots.read(file, 32, curves::add);
      assertThat(curves.overTime(Measures.MISSED_DETECTION).points())
          .isNotEmpty()
          .allMatch(point -> point.y().value() >= 0 && point.y().value() <= 1);
    } catch (BadInputException refusal) {
      assertThat(refusal).hasMessageContaining(file.toString());
    } finally {
      Files.delete(file);
    }
  }

  private Path copy(String name) throws IOException {
    FileUtils.copyDirectory(RELEASED.toFile(), folder.resolve(name).toFile());
    return folder.resolve(name);
  }

  private static void change(Path run, String file, UnaryOperator<String> edit) throws IOException {
    Files.writeString(run.resolve(file), edit.apply(Files.readString(run.resolve(file))));
  }
}
