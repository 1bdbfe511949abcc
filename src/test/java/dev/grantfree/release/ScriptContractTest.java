package dev.grantfree.release;

import static dev.grantfree.release.Release.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.cli.Invocation;
import dev.grantfree.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs scripts that were written against the second release. They fail if Y or a field of {@code
 * cell} differs from a stored data set, and the study's figures show how their answers were read.
 * scripts/contract.py says how.
 */
class ScriptContractTest {
  private static final Set<String> MEASURES =
      Set.of("nmse-db", "missed-detection", "false-alarm", "wrong-delay", "top-k-missed");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"python, python3", "octave, octave-cli"})
  void aScriptIsToldWhatItWasAndItsAnswersMeanTheSame(String language, String interpreter)
      throws IOException {
    Programs.find(interpreter);
    // Python writes its compiled files beside the script.
    for (String name : List.of("scripts", "data")) {
      FileUtils.copyDirectory(SECOND.file(name).toFile(), folder.resolve(name).toFile());
    }
    Path results = folder.resolve("results");

    Invocation.succeeding(
        "study", folder.resolve("scripts/" + language + ".conf"), "--out", results);

    Map<String, Double> released = figures(SECOND.file("scripts/" + language + ".csv"));
    Map<String, Double> now = figures(results.resolve("results.csv"));
    assertThat(now).isNotEmpty().containsOnlyKeys(released.keySet());
    released.forEach(
        (name, value) -> assertThat(now.get(name)).as(name).isCloseTo(value, within(1e-4)));
  }

  /** The values that are known, by variant and measure. */
  private static Map<String, Double> figures(Path results) throws IOException {
    List<String> rows = Files.readAllLines(results);
    List<String> header = cells(rows.get(0));
    Map<String, Double> figures = new TreeMap<>();
    for (String row : rows) {
      List<String> cells = cells(row);
      String measure = cells.get(header.indexOf("measure"));
      String value = cells.get(header.indexOf("value"));
      if (MEASURES.contains(measure) && !value.isEmpty()) {
        figures.put(cells.get(header.indexOf("variant")) + " " + measure, Double.valueOf(value));
      }
    }
    return figures;
  }

  /** A quoted cell may hold commas. */
  private static List<String> cells(String row) {
    return List.of(row.replaceAll("\"[^\"]*\"", "").split(",", -1));
  }
}
