package dev.grantfree.release;

import static dev.grantfree.release.Release.FIRST;
import static dev.grantfree.release.Release.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.api.Cell;
import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.api.Matrix;
import dev.grantfree.cli.Invocation;
import dev.grantfree.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

class CommandsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void everyCommandTakesTheFlagsAndArgumentsThatItTook(Release release) throws IOException {
    assertThat(arguments(false)).containsAll(release.lines("commands.txt"));
  }

  @ParameterizedTest
  @EnumSource
  void noCommandRequiresMoreThanItDid(Release release) throws IOException {
    List<String> commands =
        release.lines("commands.txt").stream().map(CommandsTest::command).toList();
    assertThat(arguments(true))
        .filteredOn(line -> commands.contains(command(line)))
        .isSubsetOf(release.lines("required.txt"));
  }

  @Test
  void everyExampleKeepsItsName() throws IOException {
    assertThat(Invocation.succeeding("examples").out().lines().map(l -> l.strip().split(" ")[0]))
        .containsAll(SECOND.lines("examples.txt"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "default-cell,small-cell,large-cell,antennas,run,scale",
        "structured-pilots,field-cells,covariance,script,real-time"
      })
  void benchKnowsItsParts(String parts) throws IOException {
    // The file is refused after the parts are read, and before anything is timed.
    Path taken = Files.createFile(folder.resolve("taken.json"));
    assertThat(Invocation.of("bench", "--only", parts, "--out", taken).err()).contains("exists");
    assertThat(Invocation.of("bench", "--only", "none", "--out", taken).err()).contains("--only");
  }

  @Test
  void exitStatusesKeepTheirMeanings() {
    assertThat(Invocation.succeeding("--version").out()).startsWith("grantfree ");
    assertThat(run("done", "expect.on-time=0")).isZero();
    assertThat(run("bad-setting", "cell.devices=0")).isEqualTo(2);
    assertThat(Invocation.of("run", "--no-such-flag").status()).isEqualTo(2);
    assertThat(Invocation.of().status()).isEqualTo(2);
    assertThat(run("missed", "expect.nmse-db=-200")).isEqualTo(3);
  }

  @Test
  void aFailureThatIsNotTheInputsFaultExitsWith1() {
    assertThat(run("failed", "receiver.algorithm=" + OutOfMemory.class.getName())).isOne();
  }

  public static final class OutOfMemory implements Detector {
    @Override
    public void prepare(Cell cell) {
      throw new OutOfMemoryError("as a test");
    }

    @Override
    public Detection detect(Matrix observation) {
      throw new AssertionError("never prepared");
    }
  }

  private int run(String name, String setting) {
    return Invocation.of(
            "run", FIRST.file("small.conf"), "--set=" + setting, "--out=" + folder.resolve(name))
        .status();
  }

  private static List<String> arguments(boolean onlyRequired) {
    CommandLine main = new CommandLine(Main.class);
    List<String> lines = new ArrayList<>();
    for (CommandLine command :
        Stream.concat(Stream.of(main), main.getSubcommands().values().stream()).toList()) {
      CommandSpec spec = command.getCommandSpec();
      for (ArgSpec argument : spec.args()) {
        if (argument.required() || !onlyRequired) {
          names(argument)
              .forEach(name -> lines.add(spec.qualifiedName() + ": " + name + usage(argument)));
        }
      }
    }
    return lines;
  }

  private static Stream<String> names(ArgSpec argument) {
    return argument instanceof OptionSpec option
        ? Stream.of(option.names())
        : Stream.of("argument " + ((PositionalParamSpec) argument).index().min());
  }

  private static String usage(ArgSpec argument) {
    return (argument.arity().max() > 0 ? " takes a value" : "")
        + (argument.isMultiValue() ? ", repeatedly" : "")
        + (argument.splitRegex().isEmpty() ? "" : ", split at " + argument.splitRegex());
  }

  private static String command(String line) {
    return line.substring(0, line.indexOf(':'));
  }
}
