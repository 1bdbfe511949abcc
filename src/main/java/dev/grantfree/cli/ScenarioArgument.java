package dev.grantfree.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The scenario that a command may be given, for commands to mix in. */
final class ScenarioArgument {

  @Parameters(
      arity = "0..1",
      paramLabel = "SCENARIO",
      description =
          "A HOCON file with the settings that differ from the defaults, or a name from 'grantfree examples'.")
  private @Nullable Path given;

  /** Tells {@code err} which file a name stands for. */
  Optional<Path> file(PrintWriter err) {
    return Optional.ofNullable(given).map(path -> Example.resolve(path, err));
  }
}
