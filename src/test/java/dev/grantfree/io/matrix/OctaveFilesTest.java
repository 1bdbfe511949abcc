package dev.grantfree.io.matrix;

import static dev.grantfree.io.matrix.Samples.assertSame;
import static dev.grantfree.io.matrix.Samples.counting;
import static dev.grantfree.io.matrix.Samples.read;
import static dev.grantfree.io.matrix.Samples.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads what {@code make_octave.m} saved. */
class OctaveFilesTest {
  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"text", "v6", "v7"})
  void fieldsHaveDottedNamesAndShadowNoVariable(String format) throws Exception {
    assertSame(read(file(format) + ":A"), counting(1, 0, 2, 2));
    assertSame(read(file(format) + ":s.A"), counting(9, 0, 2, 2));
    assertSame(read(file(format) + ":s.inner.B"), counting(1, -1, 2, 3));
    assertThat(refusal(file(format) + ":B")).contains("has no matrix \"B\"", "s.inner.B (2 x 3)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "v6", "v7"})
  void logicalsReadWhetherSparseOrDense(String format) throws Exception {
    assertThat(read(file(format) + ":L").real()).containsExactly(1, 0, 0, 1, 1, 0);
    assertThat(read(file(format) + ":dense").real()).containsExactly(1, 0, 0, 1, 1, 0);
    assertThat(read(file(format) + ":one").real()).containsExactly(0, 0, 1, 0, 0, 0);
    assertThat(read(file(format) + ":none").real()).containsExactly(0, 0, 0, 0, 0, 0);
  }

  @Test
  void insidesOfCellsStructArraysFunctionsAndStringsAreNoVariables() throws Exception {
    assertThat(refusal(file("text")))
        .contains(
            ": A (2 x 2), s.A (2 x 2), s.inner.B (2 x 3), L (2 x 3), dense (2 x 3), one (2 x 3), none (2 x 3), G.A (1 x 2), last (1 x 2). Name one");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\r\n", "\r"})
  void textReadsWithOtherLineEnds(String lineEnd) throws Exception {
    String text =
        "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n" + row("A", "1 2");
    Path file = Files.writeString(temp.resolve("a.mat"), text.replace("\n", lineEnd));
    assertSame(read(file + ":s.A"), counting(1, 0, 1, 2));
  }

  @Test
  void anAppendedVariableReplacesTheEarlierOne() throws IOException {
    Path file = Files.writeString(temp.resolve("a.mat"), row("A", "7 7") + row("A", "1 2"));
    assertSame(read(file), counting(1, 0, 1, 2));
  }

  private static String row(String name, String twoValues) {
    return "# name: "
        + name
        + "\n# type: matrix\n# rows: 1\n# columns: 2\n "
        + twoValues
        + "\n\n\n";
  }

  private Path file(String format) throws URISyntaxException {
    return Path.of(getClass().getResource("octave-" + format + ".mat").toURI());
  }
}
