package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Follows docs/recipes.md. An answer names a measure, and gives its value at each point in bold.
 */
class RecipesTest {
  private static final Pattern FILE =
      Pattern.compile("(?s)`([\\w-]+\\.\\w+)`:\\s+```\\w+\\R(.*?)```");
  private static final Pattern COMMAND = Pattern.compile("(?m)^\\./grantfree (.*)$");
  private static final Pattern ANSWER = Pattern.compile("(?s)\\*\\*Answer:\\*\\*.*?`(.*?)`(.*)");
  private static final Pattern FIGURE = Pattern.compile("\\*\\*([\\d.e-]+)(%?)\\*\\*");

  /** Room for the page's rounding, and for a processor with another vector width. */
  private static final Percentage CLOSE = withinPercentage(25);

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("recipes")
  void aRecipeGivesItsAnswer(String recipe) throws IOException {
    if (recipe.contains("```python")) {
      Programs.find("python3");
    }
    for (MatchResult file : FILE.matcher(page()).results().toList()) {
      Files.writeString(folder.resolve(file.group(1)), file.group(2));
    }

    COMMAND.matcher(recipe).results().forEach(command -> run(command.group(1)));

    MatchResult answer = ANSWER.matcher(recipe).results().findFirst().orElseThrow();
    List<Double> stated =
        FIGURE
            .matcher(answer.group(2))
            .results()
            .map(
                figure ->
                    Double.parseDouble(figure.group(1)) / (figure.group(2).isEmpty() ? 1 : 100))
            .toList();
    List<Double> measured = values(answer.group(1));
    assertThat(measured).isNotEmpty().hasSameSizeAs(stated);
    for (int point = 0; point < stated.size(); point++) {
      assertThat(errors(measured.get(point))).isCloseTo(errors(stated.get(point)), CLOSE);
    }
  }

  static Stream<Named<String>> recipes() throws IOException {
    return Stream.of(page().split("(?m)^## "))
        .skip(1)
        .map(recipe -> Named.of(recipe.lines().findFirst().orElseThrow(), recipe));
  }

  /** A share near one is judged by what it lacks. */
  private static double errors(double share) {
    return Math.min(share, 1 - share);
  }

  private List<Double> values(String measure) throws IOException {
    return Pattern.compile("," + measure + ",([^,]*),")
        .matcher(Files.readString(folder.resolve("out/results.csv")))
        .results()
        .map(row -> Double.parseDouble(row.group(1)))
        .toList();
  }

  private void run(String command) {
    // This JVM cannot change its working folder.
    Invocation.succeeding(
        Stream.of((command + " --out out").split(" "))
            .map(word -> word.matches("\\w+\\.conf|out") ? folder.resolve(word) : word)
            .toArray());
  }

  private static String page() throws IOException {
    return Files.readString(Path.of("docs", "recipes.md"));
  }
}
