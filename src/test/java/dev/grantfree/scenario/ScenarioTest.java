package dev.grantfree.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.typesafe.config.ConfigFactory;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.log.LogOptions;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.unfolded.FixedSettings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
  @TempDir Path folder;

  @Test
  void defaultsAreThePapersCell() {
    Scenario scenario = Scenario.of();
    assertThat(scenario.cell().devices()).isEqualTo(1024);
    assertThat(scenario.cell().pilotLength()).isEqualTo(512);
    assertThat(scenario.conditions()).isEqualTo(new Conditions(0.05, 1, 0.01));
    assertThat(scenario.slots()).hasValue(30_000);
    assertThat(FixedSettings.read(scenario.detectorSettings()).period()).isEmpty();
  }

  @Test
  void defaultsDoNotMixWithThoseOfLibraries() {
    assertThat(ConfigFactory.defaultReference().hasPath("receiver")).isFalse();
    assertThat(Scenario.of().render()).doesNotContain("akka");
  }

  @Test
  void overridesWinOverTheFileAndTheLastOneWins() throws IOException {
    Path file = write("a.conf", "seed = 5\ncell { devices = 200, antennas = 2 }");
    Scenario scenario =
        Scenario.load(Optional.of(file), List.of("cell.devices=300", "cell.devices=1e3"));
    assertThat(scenario.seed()).isEqualTo(5);
    assertThat(scenario.cell().antennas()).isEqualTo(2);
    assertThat(scenario.cell().devices()).isEqualTo(1000);
    assertThat(FixedSettings.read(scenario.with("receiver.period", 3).detectorSettings()).period())
        .hasValue(3);
  }

  @Test
  void aTraceRunsUntilItEndsUnlessSlotsAreSet() {
    Scenario trace = Scenario.of("traffic.model=trace", "traffic.trace.file=log.csv");
    assertThat(trace.slots()).isEmpty();
    assertThat(trace.with("slots", 5_000_000_000L).slots()).hasValue(5_000_000_000L);
    assertThat(trace.with("slots", "unlimited").slots()).hasValue(Scenario.UNLIMITED);
  }

  @Test
  void changesApplyInOrderOfTheirSlots() {
    Scenario scenario =
        Scenario.of(
            "traffic.changes=[{at-slot=20, noise-variance=0.5, budget=2ms}, {at-slot=10, activity=0.2, noise-variance=0.1}]");
    assertThat(scenario.conditionsAt(9)).isEqualTo(scenario.conditions());
    assertThat(scenario.conditionsAt(10)).isEqualTo(new Conditions(0.2, 1, 0.1));
    assertThat(scenario.conditionsAt(20)).isEqualTo(new Conditions(0.2, 1, 0.5));
    assertThat(scenario.budgetAt(19)).isEqualTo(Duration.ofMillis(10));
    assertThat(scenario.budgetAt(20)).isEqualTo(Duration.ofMillis(2));
  }

  @Test
  void aMissingBraceIsCalledOne() {
    assertThatThrownBy(() -> Scenario.parse("cell { devices = 2048\n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("{ or ( still open");
  }

  @Test
  void aMisspeltKeyIsReportedWithFileLineAndTheNearestKey() throws IOException {
    Path file = write("typo.conf", "seed = 2\nreceiver {\n  budgte = 5ms\n}");
    assertThatThrownBy(() -> load(file))
        .isInstanceOf(BadInputException.class)
        .hasMessage(
            file + ", line 3: receiver.budgte is not a setting; the nearest is receiver.budget.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      reciever.budget=5ms | nearest is receiver.budget
      devices=5 | nearest is cell.devices
      cell.pilot_length=5 | nearest is cell.pilot-length
      cell.pilotLength=5 | nearest is cell.pilot-length
      traffic.noise-variance=1 | nearest is cell.noise-variance
      expect.ontime=1 | nearest is expect.on-time
      clock=virtaul | nearest is virtual
      traffic.activity=1.5 | traffic.activity must be a number from 0 to 1
      traffic.activity=NaN | traffic.activity must be a number
      traffic.activity=0,05 | but is "0,05"
      cell.devices=10.5 | cell.devices must be a whole number
      cell.devices=null | cell.devices needs a value
      cell=3 | cell must be a block
      trainer=off | such as trainer.enabled
      receiver.T=5 | nearest is receiver.layers
      cell.n=5 | nearest is cell.devices
      receiver.q=5 | nearest is receiver.queue
      study.replications=2 | is for "grantfree study"
      receiver.period=often | must be auto or a whole number
      receiver.budget=5 | with its unit
      receiver.budget=-5ms | with its unit
      slot=0ms | longer than zero
      receiver.sketch-size=513 | cannot exceed cell.pilot-length
      cell.pilots=qpsk | needs cell.channel = rayleigh
      traffic.model=trace | traffic.trace.file must name a log
      traffic.changes=[{at-slot=1, activty=0.1}] | nearest is traffic.changes[1].activity
      traffic.changes=[{activity=0.1}] | traffic.changes[1].at-slot needs a value
      traffic.periodic.classes=[{period=1h, share=0.5}] | add up to 0.5
      format=2 | later version
      seed | --set needs KEY=VALUE
      """)
  void aWrongSettingIsRefusedWithItsCause(String assignment, String message) {
    assertThatThrownBy(() -> Scenario.of(assignment))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileFromAWindowsEditorReadsTheSame(String charset) throws IOException {
    Path file = folder.resolve("windows.conf");
    Files.writeString(file, "\uFEFFseed = 7 # café\r\nslot = 500µs\r\n", Charset.forName(charset));
    assertThat(load(file).seed()).isEqualTo(7);
    assertThat(load(file).slot()).isEqualTo(Duration.ofNanos(500_000));
  }

  @Test
  void pathsStartAtTheFileThatNamesThemOrAtTheWorkingFolder() throws IOException {
    write("base/common.conf", "receiver.model = model.json");
    Path file = write("run.conf", "include \"base/common\"\ntraffic.trace.file = logs/day.csv");
    assertThat(load(file).receiver().model()).contains(folder.resolve("base/model.json"));
    assertThat(load(file).traffic().trace().file()).contains(folder.resolve("logs/day.csv"));
    assertThat(load(file).with("traffic.trace.file", "my logs/#1 $x.csv").traffic().trace().file())
        .contains(Path.of("my logs/#1 $x.csv").toAbsolutePath());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      traffic.trace.file = "C:\\temp\\new.csv" | write / between folders
      traffic.trace.file = "C:\\data\\log.csv" | write / between folders
      include "bad.conf" | does it include itself
      include "absent.conf" | no such file
      include url("file:/absent.conf") | only files can be included
      cell { devices = 5 | line 1
      seed = ${nothing} | line 1
      """)
  void aBrokenFileIsRefusedWithItsCause(String text, String message) throws IOException {
    Path file = write("bad.conf", text);
    assertThatThrownBy(() -> load(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theRenderedTextRepeatsTheRunFromAnotherFolderWithoutTheToken() throws IOException {
    Scenario original =
        load(
            write(
                "run.conf",
                """
        traffic { model = trace, trace.file = "a log.csv", changes = [{ at-slot = 5, budget = 0.5ms }] }
        receiver { refit = 3, algorithm = com.example.Mine }
        dashboard.token = hunter2
        """));
    Scenario repeated = load(write("elsewhere/scenario.conf", original.render()));
    assertThat(repeated.traffic()).isEqualTo(original.traffic());
    assertThat(repeated.receiver()).isEqualTo(original.receiver());
    assertThat(repeated.render()).isEqualTo(original.render()).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e1", "007", "1.10", "-0", "1e999", "7"})
  void aColumnNamedLikeANumberKeepsItsNameWhenRendered(String name) {
    Scenario scenario = Scenario.of("traffic.trace.device=" + name, "traffic.trace.time=" + name);
    LogOptions reading = Scenario.parse(scenario.render()).traffic().trace().reading();
    assertThat(reading.device()).contains(name);
    assertThat(reading.time()).contains(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e1", "007", "1.10", "true"})
  void aTokenAFileAndAQuotedOptionThatLookLikeValuesStayText(String text) {
    Scenario scenario =
        Scenario.of(
            "dashboard.token=" + text,
            "traffic.trace.file=" + text,
            "receiver.options.tag=\"" + text + "\"");
    Scenario repeated = Scenario.parse(scenario.render());

    assertThat(scenario.dashboard().token()).contains(text);
    assertThat(repeated.traffic().trace().file()).contains(Path.of(text).toAbsolutePath());
    assertThat(repeated.receiver().own().options()).containsEntry("tag", text);
  }

  @Test
  void anOptionMayBeCalledInclude() {
    Scenario scenario = Scenario.parse("receiver.options { \"include\" = 3 }");
    assertThat(Scenario.parse(scenario.render()).given().getInt("receiver.options.include"))
        .isEqualTo(3);
  }

  @Test
  void aNumberIsRenderedOneWayHoweverItIsSpelt() {
    assertThat(Scenario.of("receiver.false-alarm=1e-2").render())
        .isEqualTo(Scenario.of("receiver.false-alarm=0.010").render());
  }

  @Property(tries = 100, seed = "1")
  void anyTextSurvivesRendering(
      @ForAll
          @StringLength(min = 1, max = 8)
          @Chars({'a', 'e', 's', '1', '.', '-', ':', '#', '$', '/', '\\'})
          String text) {
    Scenario scenario = Scenario.of("traffic.trace.device=" + text);
    assertThat(Scenario.parse(scenario.render()).traffic().trace().reading().device())
        .contains(text);
  }

  @Property(tries = 300, seed = "1")
  void anyValueIsReadOrRefusedAsBadInput(
      @ForAll @IntRange(max = 5) int key,
      @ForAll
          @StringLength(max = 8)
          @Chars({'[', ']', '{', '}', '"', '$', '=', ',', '9', 'e', '-', '.', 's', ' '})
          String value) {
    List<String> keys =
        List.of("seed", "slot", "cell", "traffic.changes", "receiver.model", "receiver.refit");
    Throwable thrown = catchThrowable(() -> Scenario.of(keys.get(key) + "=" + value));
    assertThat(thrown == null || thrown instanceof BadInputException).as("%s", thrown).isTrue();
  }

  private static Scenario load(Path file) {
    return Scenario.load(Optional.of(file), List.of());
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aChangeHasOneBudgetAtMost() {
    assertThatThrownBy(
            () -> Scenario.of("traffic.changes=[{at-slot=1, budget=1ms, relative-budget=2}]"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("relative-budget", "only one");
  }
}
