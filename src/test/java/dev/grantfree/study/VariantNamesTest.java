package dev.grantfree.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.config.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VariantNamesTest {
  private static final Path BASELINES = Path.of("simulation/studies/baselines.conf");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          study.variants.AMPP=null               | "AMPP" to drop; the nearest is "AMP".
          study.variants.omp.receiver.layers=5   | "omp" to change; the nearest is "OMP".
          study.variants={"FISTA refit" = null}  | "FISTA refit" to drop; the nearest is "FISTA, refit".
          """)
  void setOfAnUnknownVariantNamesTheNearest(String assignment, String message) {
    assertThatThrownBy(() -> StudyFile.read(BASELINES, List.of(assignment)))
        .isInstanceOf(BadInputException.class)
        .hasMessage("--set: there is no variant " + message);
  }

  @Test
  void aFileThatDropsAnUnknownVariantIsToldTheLineAndTheNearest() {
    assertThatThrownBy(() -> read("include \"baselines\"\nstudy.variants.FISTAA = null"))
        .hasMessageEndingWith(
            "mine.conf, line 2: there is no variant \"FISTAA\" to drop; the nearest is \"FISTA\".");
  }

  @Test
  void aFileMayAddVariantsAndDropItsOwnAndIncludedOnes() throws IOException {
    String text =
        """
        include "baselines.conf"
        title = null
        study.title = ${title}
        study.variants { Empty {}, Added.seed = 2, AMP = null }
        study.variants.Empty: null
        """;
    Section variants =
        read(text, "study.variants.Added.seed=3", "study.variants.OMP=null")
            .block()
            .section("variants");
    assertThat(List.of("Empty", "Added", "AMP", "OMP", "FISTA"))
        .filteredOn(variants::has)
        .containsExactly("Added", "FISTA");
  }

  @Test
  void setCannotChangeAVariantThatTheFileHasDroppedOrNeverHad() {
    String change = "study.variants.AMP.seed=2";
    assertThatThrownBy(() -> read("include \"baselines\"\nstudy.variants.AMP = null", change))
        .hasMessageContaining("no variant \"AMP\" to change");
    assertThatThrownBy(() -> read("study {}", change)).hasMessageContaining("defines none");
  }

  private StudyFile read(String text, String... assignments) throws IOException {
    Files.writeString(folder.resolve("baselines.conf"), Files.readString(BASELINES));
    return StudyFile.read(
        Files.writeString(folder.resolve("mine.conf"), text), List.of(assignments));
  }
}
