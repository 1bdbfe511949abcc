package dev.grantfree.receiver.external;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.cli.Invocation;
import dev.grantfree.core.BadInputException;
import dev.grantfree.radio.ChannelModel;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedSettings;
import dev.grantfree.testing.Programs;
import dev.grantfree.testing.TestCell;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ScriptChannelTest {
  private static final String CELL =
      "cell { devices = 40, pilot-length = 6, antennas = 2, subcarriers = 4 }\n";
  private static final int[] SENDERS = {0, 7, 39};
  private static final String RAYLEIGH =
      """
      def channel(senders, slot, cell, rng):
          shape = (len(senders), cell.antennas)
          return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / 2 ** 0.5
      """;

  @TempDir Path folder;

  /** An entry names its device, its row, its antenna and the slot, all counted from 0. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mine.py | def gains(cell, rng): return 1 + np.arange(cell.devices)\\ndef channel(senders, slot, cell, rng):\\n  k, i, a = np.ix_(senders, range(cell.rows), range(cell.antennas))\\n  return k + 100 * i + 1j * (a + cell.options['step'] * slot)",
        "mine.m | function [H, gains] = mine(senders, slot, cell)\\ngains = 1:cell.devices;\\n[k, i, a] = ndgrid(senders - 1, 0:cell.rows - 1, 0:cell.antennas - 1);\\nH = k + 100 * i + 1i * (a + cell.options.step * slot);"
      })
  void aSlotHoldsWhatTheScriptGaveAndItsPayloadRepeatsTheLastPilotSymbol(String name, String code)
      throws IOException {
    Scenario scenario =
        scenario(
            name, code, "cell.channel-options.step = 10, data.symbols = 4, data.payload-bits = 4");

    Transmission slot = transmit(scenario, 5, 1);

    assertThat(TestCell.uplink(scenario).gains().overall()).startsWith(1, 2, 3).endsWith(40);
    // X is the mean over the six rows. The payload starts on the third subcarrier.
    assertThat(slot.signal().values()).containsExactly(channelsAtRow(2.5f), within(1e-3f));
    int[] rows = {2, 3, 4, 5};
    for (int sample = 0; sample < rows.length; sample++) {
      assertThat(slot.payloadChannels().get(sample).values())
          .containsExactly(channelsAtRow(rows[sample]), within(1e-3f));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mine.py | def gains(cell, rng): return 1 + rng.random(cell.devices)\\ndef channel(senders, slot, cell, rng): return rng.normal(size=(len(senders), 2)) + 1j * np.random.rand(len(senders), 2)",
        "mine.m | function [H, gains] = mine(senders, slot, cell)\\ngains = 1 + rand(cell.devices, 1);\\nH = randn(numel(senders), 2) + 1i * rand(numel(senders), 2);"
      })
  void aSlotDependsOnItsSeedAndNotOnWhatItsInterpreterDrewBefore(String name, String code)
      throws IOException {
    Scenario used = scenario(name, code, "cell.pilot-seed = 3");
    Scenario fresh = Scenario.parse(used.render()).with("seed", 2);
    float[] earlier = transmit(used, 0, 1).signal().values();

    assertThat(transmit(used, 0, 2).signal().values())
        .isEqualTo(transmit(fresh, 0, 2).signal().values())
        .doesNotContain(earlier);
    assertThat(TestCell.uplink(used).gains().overall())
        .isEqualTo(TestCell.uplink(fresh).gains().overall())
        .isNotEqualTo(TestCell.uplink(used.with("cell.pilot-seed", 4)).gains().overall());
  }

  @Test
  void theCellsSeedLastsThroughARunAndIsNewInEachIndependentSlot() throws IOException {
    Scenario scenario =
        scenario(
            "mine.py",
            "def channel(senders, slot, cell, rng): return np.random.default_rng(cell.seed).normal(size=(len(senders), 2))",
            "");

    assertThat(transmit(scenario, 0, 1).signal().values())
        .isEqualTo(transmit(scenario, 9, 2).signal().values());
    assertThat(transmit(scenario, ChannelModel.INDEPENDENT_SLOT, 1).signal().values())
        .isNotEqualTo(transmit(scenario, ChannelModel.INDEPENDENT_SLOT, 2).signal().values());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.py | def channel(s, slot, cell, rng): return np.ones((2, len(s))) | it gave 2 x 40, but must give 40 x 2 (senders x antennas) or 40 x 6 x 2",
        "a.py | def channel(s, slot, cell, rng): return np.ones((len(s), 4, 2)) | it gave 40 x 4 x 2",
        "a.py | def channel(s, slot, cell, rng): return [] | it gave 0, but must",
        "a.py | def channel(s, slot, cell, rng): pass | it gave NoneType for the channels",
        "a.py | def channel(s, slot, cell, rng): return np.full((len(s), 2), np.nan if slot == 5 else 1) | in slot 5: NaN at row 1, column 1",
        "a.py | def channel(s, slot, cell, rng): return np.ones((len(s), 6, 2) if slot == 5 else (len(s), 2)) | flat at first",
        "a.py | def chanel(): pass | it defines no function channel(senders, slot, cell, rng)",
        "a.py | channel = gains = lambda cell, rng: [1, 2] | its gains are 2 x 1, but must be one real number for each of 40 devices",
        "a.py | channel = gains = lambda cell, rng: [-90] * 40 | its gain of device 1 (counted from 1) is -90.0",
        "a.m | function H = a(s, slot, cell)\\nH = ones(2, numel(s)); | it gave 2 x 40",
        "a.m | function H = a(s, slot, cell)\\nH = cell.missing; | a.m, line 2"
      })
  void aWrongAnswerIsRefusedWithTheFileAndTheCause(String name, String code, String cause)
      throws IOException {
    Scenario scenario = scenario(name, code, "");

    assertThatThrownBy(() -> transmit(scenario, 5, 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("the channel " + folder.resolve(name) + " failed")
        .hasMessageContaining(cause);
  }

  @Test
  void readingAndStoringAScenarioStartsNoInterpreter() throws IOException {
    Scenario scenario =
        scenario("mine.py", RAYLEIGH, "receiver.script.interpreter = no-such-python");

    assertThat(Scenario.parse(scenario.render()).inputFiles())
        .containsExactly(Map.entry("cell.channel", folder.resolve("mine.py")));
    assertThat(UnusedSettings.of(scenario).warnings()).isEmpty();
    assertThatThrownBy(scenario::outline).hasMessageContaining("no-such-python cannot run it");
    assertThat(scenario.with("receiver.algorithm", "detector.m").outline().usefulRank())
        .as("the interpreter is then the detector's")
        .isEqualTo(CellOutline.IDEAL);
  }

  @Test
  void drawsThatDoNotHaveTheStatedGainsGetOneWarning() throws IOException {
    PrintStream usual = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setErr(new PrintStream(printed, true, UTF_8));
    try {
      transmit(scenario("right.py", RAYLEIGH, ""), 0, 1);
      Scenario wrong =
          scenario("wrong.py", RAYLEIGH + "def gains(cell, rng): return np.full(40, 10)", "");
      transmit(wrong, 0, 1);
      transmit(Scenario.parse(wrong.render()), 0, 1);
    } finally {
      System.setErr(usual);
    }

    // Other tests print meanwhile.
    assertThat(printed.toString(UTF_8).lines().filter(line -> line.contains(folder.toString())))
        .singleElement()
        .asString()
        .contains("times the mean power")
        .containsPattern("wrong.py have 0.(09|1)");
  }

  @Test
  void cachesTellApartCodeDataAndOptions() throws IOException {
    String code = RAYLEIGH + "open(__file__[:-3] + str(1)).read()";
    Files.writeString(folder.resolve("mine1"), "first");
    String first = scenario("mine.py", code, "").cell().channel().toString();

    assertThat(scenario("mine.py", code, "").cell().channel()).hasToString(first);
    assertThat(scenario("mine.py", code + " # edited", "").cell().channel().toString())
        .isNotEqualTo(first);
    assertThat(scenario("mine.py", code, "cell.channel-options.k = 1").cell().channel().toString())
        .isNotEqualTo(first);
    Files.writeString(folder.resolve("mine1"), "second");
    assertThat(scenario("mine.py", code, "").cell().channel().toString()).isNotEqualTo(first);
  }

  @Test
  void theShippedExampleIsBelievedToHaveTwoEqualModes() {
    Programs.find("python3");
    // Over these subcarriers the second path turns once, so it is orthogonal to the first.
    Scenario scenario =
        Scenario.of(
            "cell.devices=64",
            "cell.pilot-length=10",
            "cell.antennas=32",
            "cell.subcarriers=10",
            "cell.subcarrier-spacing-khz=100",
            "cell.channel=simulation/channels/two_paths.py");

    assertThat(TestCell.belief(scenario).noise().modes().shares())
        .containsExactly(new double[] {0.5, 0.5}, within(0.03));
  }

  @Test
  void rayleighFadingFromAScriptGivesTheBuiltInModelsFigures() throws IOException {
    write("mine.py", RAYLEIGH);
    Path study =
        write(
            "study.conf",
            """
        cell { devices = 64, pilot-length = 16, antennas = 2, snr-db = 0, pilot-seed = 1 }
        receiver { algorithm = amp, layers = 8, false-alarm = 0.01 }, slots = 1500, threads = 1
        study { replications = 1, stop-at-errors = off, timed = off, figures = [], grid.cell.channel = [rayleigh, mine.py] }
        """);

    Invocation.succeeding("study", study, "--out", folder.resolve("out"));

    List<String> lines = Files.readAllLines(folder.resolve("out/results.csv"));
    int low = List.of(lines.get(0).split(",", -1)).indexOf("low");
    for (String measure : List.of("missed-at-false-alarm", "nmse-db")) {
      List<String[]> rows =
          lines.stream()
              .filter(line -> line.contains("," + measure + ","))
              .map(line -> line.split(",", -1))
              .toList();
      assertThat(rows).hasSize(2);
      for (int k = 0; k < 2; k++) {
        assertThat(Double.parseDouble(rows.get(k)[low]))
            .as(measure)
            .isLessThan(Double.parseDouble(rows.get(1 - k)[low + 1]));
      }
    }
  }

  @Test
  void aVirtualRunRepeatsOnAnyNumberOfThreads() throws IOException {
    scenario(
        "mine.py",
        RAYLEIGH,
        "clock = virtual, slots = 50, cells = 2, dashboard.enabled = off, receiver { algorithm = amp, layers = 4 }");
    List<List<String>> slots = new ArrayList<>();
    for (int threads : new int[] {1, 3}) {
      Path out = folder.resolve("out" + threads);
      Invocation.succeeding(
          "run", folder.resolve("cell.conf"), "--set", "threads=" + threads, "--out", out);
      slots.add(Files.readAllLines(out.resolve("slots.csv")));
    }

    assertThat(slots.get(0)).hasSize(101).containsExactlyInAnyOrderElementsOf(slots.get(1));
  }

  private static float[] channelsAtRow(float row) {
    float[] values = new float[4 * SENDERS.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = i % 2 == 0 ? SENDERS[i / 4] + 100 * row : 50 + (i >> 1) % 2;
    }
    return values;
  }

  private static Transmission transmit(Scenario scenario, long slot, long seed) {
    return SlotGenerator.transmit(
        TestCell.uplink(scenario), SENDERS, scenario.conditions(), slot, seed);
  }

  private Scenario scenario(String name, String code, String settings) throws IOException {
    boolean python = name.endsWith(".py");
    Programs.find(python ? "python3" : "octave");
    write(name, (python ? "import numpy as np\n" : "") + code.replace("\\n", "\n"));
    return Scenario.load(
        Optional.of(write("cell.conf", CELL + "cell.channel = " + name + "\n" + settings)),
        List.of());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text + "\n");
  }
}
