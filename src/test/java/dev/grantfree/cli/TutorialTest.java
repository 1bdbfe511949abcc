package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/tutorial.md: saves its files, and runs its commands. */
class TutorialTest {
  private static final Pattern FILE =
      Pattern.compile("(?s)Save this as `(.*?)`.*?```\\w+\\R(.*?)```");
  private static final Pattern COMMAND = Pattern.compile("(?m)^\\./grantfree (.*)$");
  private static final Pattern PATH =
      Pattern.compile("[\\w-]+\\.(?:conf|py|npz)|first-run|snr-study");
  private static final Pattern RESULT = Pattern.compile("`((?:snr-study|first-run)/.*?)`");

  @TempDir Path folder;

  @Test
  void itsCommandsWriteTheFilesThatItNamesAndEachCurveCrossesOnePercent() throws IOException {
    String page = Files.readString(Path.of("docs", "tutorial.md"));
    for (MatchResult file : FILE.matcher(page).results().toList()) {
      Files.writeString(folder.resolve(file.group(1)), file.group(2));
    }

    COMMAND.matcher(page).results().forEach(command -> run(command.group(1)));

    assertThat(Files.readAllLines(folder.resolve("mine.py"))).hasSizeLessThanOrEqualTo(15);
    assertThat(RESULT.matcher(page).results().map(name -> folder.resolve(name.group(1))))
        .hasSize(4)
        .allSatisfy(file -> assertThat(file).isNotEmptyFile());
    List<String> points = Files.readAllLines(folder.resolve("snr-study/figures/missed.csv"));
    for (String series : List.of("Mine", "DU-PSISTA", "AMP")) {
      assertThat(
              points.stream()
                  .filter(point -> point.startsWith(series))
                  .map(point -> Double.parseDouble(point.split(",")[4])))
          .as(series)
          .hasSize(5)
          .anyMatch(missed -> missed > 0.01)
          .anyMatch(missed -> missed < 0.01);
    }
  }

  private void run(String command) {
    // This JVM cannot change its working folder.
    Stream<Object> words =
        Stream.of(command.replace("--count 10000", "--count 100").split(" "))
            .map(word -> PATH.matcher(word).replaceAll(this::inFolder));
    Stream<Object> shorter =
        command.startsWith("study")
            ? Stream.of("--set=study.replications=1", "--set=slots=100")
            : Stream.empty();
    Invocation.succeeding(Stream.concat(words, shorter).toArray());
  }

  private String inFolder(MatchResult name) {
    return Matcher.quoteReplacement(folder.resolve(name.group()).toString());
  }
}
