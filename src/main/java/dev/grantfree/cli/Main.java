package dev.grantfree.cli;

import dev.grantfree.cell.AkkaPreload;
import dev.grantfree.core.CodeDigest;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The {@code grantfree} command. */
@Command(
    name = "grantfree",
    description = "Simulates grant-free massive access, in real time or on a virtual clock.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Main.VersionLine.class,
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {"0:done", "1:failed", "2:bad input", "3:an 'expect' threshold was missed"},
    subcommands = {
      RunCommand.class,
      StudyCommand.class,
      CompareCommand.class,
      GenerateCommand.class,
      TrainCommand.class,
      RecoverCommand.class,
      BenchCommand.class,
      NodeCommand.class,
      ExamplesCommand.class,
      SettingsCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Main {
  /** What Java puts for a byte of the command line that the locale has no character for. */
  private static final char UNDECODED = 0xFFFD;

  private Main() {}

  public static void main(String[] args) {
    VectorModule.load();
    String command = args.length == 0 ? "" : args[0];
    if (command.equals("run") && Stream.of(args).noneMatch(word -> word.startsWith("--cluster"))) {
      AkkaPreload.start();
    }
    int status = execute(new CommandLine(new Main()), args);
    if (status == ExitStatus.DONE && List.of("run", "study").contains(command)) {
      ClassArchive.outdated().ifPresent(ClassArchive::makeInBackground);
    }
    System.exit(status);
  }

  /** Runs a command without leaving the JVM, and returns its exit status. */
  static int execute(PrintWriter out, PrintWriter err, String... args) {
    return execute(new CommandLine(new Main()).setOut(out).setErr(err), args);
  }

  private static int execute(CommandLine commands, String... args) {
    PrintWriter err = commands.getErr();
    ManualSection.addTo(commands);
    commands
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((mistake, unused) -> Failures.reportUsage(mistake))
        .setExecutionExceptionHandler((failure, command, parsed) -> Failures.report(failure, err));
    try {
      if (args.length == 0) {
        commands.usage(err);
        return ExitStatus.BAD_INPUT;
      }
      for (String argument : args) {
        if (argument.indexOf(UNDECODED) >= 0) {
          return Failures.report(Failures.outsideLocale(argument), err);
        }
      }
      return commands.execute(args);
    } catch (OutOfMemoryError tooLarge) {
      return Failures.report(tooLarge, err);
    } finally {
      commands.getOut().flush();
      err.flush();
    }
  }

  static final class VersionLine implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"grantfree " + CodeDigest.VERSION};
    }
  }
}
