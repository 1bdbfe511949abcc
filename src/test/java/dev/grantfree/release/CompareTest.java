package dev.grantfree.release;

import static dev.grantfree.release.Release.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cli.Invocation;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CompareTest {
  @Test
  void storedRunsShowEverySettingAndFigureThatTheyShowed() throws IOException {
    String text =
        Invocation.succeeding(
                "compare",
                SECOND.file("run-folders/shortlist"),
                SECOND.file("run-folders/data-phase"),
                SECOND.file("run-folders/random-access"))
            .out();
    assertThat(values(text.lines()))
        .containsSubsequence(values(SECOND.lines("run-folders/compared.txt").stream()));
  }

  /** Each row of the tables without its label, which may be reworded. */
  private static List<List<String>> values(Stream<String> lines) {
    return lines
        .map(line -> Stream.of(line.split(" {2,}")).skip(1).toList())
        .filter(cells -> !cells.isEmpty())
        .toList();
  }
}
