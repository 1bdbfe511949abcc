package dev.grantfree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainCommandTest {
  @ParameterizedTest
  @CsvSource({"residual, true", "posterior, false"})
  void progressShowsALossOnlyWhereTrainingHasOne(
      String threshold, boolean hasLoss, @TempDir Path folder) {
    String progress =
        Invocation.succeeding(
                "train",
                "--set=cell={devices=64, pilot-length=24}",
                "--set=receiver={period=1, layers=5, threshold=" + threshold + "}",
                "--out",
                folder.resolve("model.json"))
            .err();

    assertThat(progress).contains("Training ").doesNotContain("NaN");
    assertThat(progress.contains("loss")).isEqualTo(hasLoss);
  }
}
