package dev.grantfree.cli;

import dev.grantfree.io.Installation;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Ends each command's help with the path of its page in the manual. */
final class ManualSection {
  private static final String KEY = "manual";
  private static final Map<String, String> PAGES =
      Map.of(
          "run",
          "docs/runs.md",
          "study",
          "docs/studies.md",
          "compare",
          "docs/studies.md",
          "generate",
          "docs/files.md",
          "train",
          "docs/files.md",
          "recover",
          "docs/files.md",
          "bench",
          "docs/performance.md",
          "node",
          "docs/clusters.md",
          "examples",
          "docs/scenarios.md",
          "settings",
          "docs/scenarios.md");

  private ManualSection() {}

  /** A section of its own, as a footer would be wrapped in the middle of the path. */
  static void addTo(CommandLine commands) {
    Map<String, CommandLine.IHelpSectionRenderer> sections =
        new HashMap<>(commands.getHelpSectionMap());
    sections.put(KEY, help -> String.format("%nManual: %s%n", page(help.commandSpec().name())));
    commands.setHelpSectionMap(sections);
    commands.setHelpSectionKeys(
        Stream.concat(commands.getHelpSectionKeys().stream(), Stream.of(KEY)).toList());
  }

  private static String page(String command) {
    String page = PAGES.getOrDefault(command, "README.md");
    return Installation.find()
        .map(place -> place.home().resolve(page).toString())
        .orElse(page + " in grantfree's archive");
  }
}
