package dev.grantfree.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --set} option, for commands to mix in. */
final class Overrides {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Change one setting, such as cell.devices=2048. May be repeated. 'grantfree settings' lists them.")
  private List<String> assignments = new ArrayList<>();

  /** Each as typed, in order. */
  List<String> assignments() {
    return List.copyOf(assignments);
  }
}
