package dev.grantfree.receiver.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.cli.Invocation;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.recover.Recovered;
import dev.grantfree.recover.RecoveryJob;
import dev.grantfree.testing.Programs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ScoreRanksTest {
  private static final List<DoubleUnaryOperator> RISING =
      List.of(s -> s - 6, Math::log, Math::exp, s -> 1e9 + s, s -> -1 / s, s -> 1e-60 * s * s * s);

  @TempDir Path folder;

  @Test
  void levelsKeepTheOrderOfAnyScores() {
    ScoreRanks ranks = new ScoreRanks(new double[] {0, 0, 0, 1, 2}, new double[] {1.5, 3, 9});
    double[] scores = {
      Double.NEGATIVE_INFINITY,
      -9,
      -1,
      0,
      0.5,
      1,
      1.5,
      2,
      2.5,
      3,
      4,
      9,
      10,
      Double.POSITIVE_INFINITY
    };

    assertThat(DoubleStream.of(scores).mapToObj(ranks::level).toList())
        .isSorted()
        .doesNotHaveDuplicates()
        .allMatch(level -> level >= 0 && Float.isFinite(level));
    assertThat(ranks.level(-0.0)).isEqualTo(ranks.level(0));
  }

  @Test
  void theTailIsExponentialUnderAnyRisingMap() {
    // Quantiles of an exponential distribution, so e^−s of the silent devices score above s.
    double[] silent =
        IntStream.range(0, 50_000).mapToDouble(i -> -Math.log(1 - (i + 0.5) / 50_000)).toArray();
    for (DoubleUnaryOperator map : RISING) {
      ScoreRanks ranks = new ScoreRanks(DoubleStream.of(silent).map(map).toArray(), new double[0]);

      assertThat(ranks.level(map.applyAsDouble(7)) - ranks.level(map.applyAsDouble(4)))
          .isCloseTo(3, within(0.05f));
    }
  }

  @Test
  void aStudyGivesTheSameFiguresUnderAnyRisingMap() throws IOException {
    Programs.find("python3");
    Files.writeString(
        folder.resolve("mine.py"),
        """
        import numpy as np
        def detect(Y, cell):
            s = np.sum(abs(cell.A.conj().T @ Y) ** 2, axis=1) / np.sum(abs(Y) ** 2)
            return [s, s - 3, np.exp(9 * s), 1e9 - 1 / s][cell.options["map"]]
        """);
    Path study =
        Files.writeString(
            folder.resolve("study.conf"),
            """
            cell { devices = 60, pilot-length = 24, channel = rayleigh, antennas = 2, snr-db = 0 }
            slots = 300, receiver.algorithm = mine.py
            study { replications = 1, timed = off, figures = [] }
            study.grid.receiver.options.map = [0, 1, 2, 3]
            """);

    Invocation.succeeding("study", study, "--out", folder.resolve("out"));

    List<JsonNode> results = new ArrayList<>();
    for (File unit : folder.resolve("out/units").toFile().listFiles()) {
      results.add(new ObjectMapper().readTree(unit).get("result"));
    }
    assertThat(results).hasSize(4).containsOnly(results.get(0));
    assertThat(results.get(0).at("/sums/EQUAL_ERROR/samples").asInt()).isPositive();
    assertThat(results.get(0).get("roc")).hasSizeGreaterThan(10);
  }

  @Test
  void recoverWritesTheScriptsOwnScoresAndDetectsTheRowsOfAnExactX() throws IOException {
    Programs.find("python3");
    Path script =
        Files.writeString(
            folder.resolve("mine.py"),
            """
            import numpy as np
            def detect(Y, cell):
                X = np.zeros((5, 1))
                X[:1] = np.linalg.lstsq(cell.A[:, :1], Y, rcond=None)[0]
                return [-3, -1, 0, 2, 7], X
            """);
    NumericArray pilots = NumericArray.zeros("A", false, 4, 5);
    Arrays.setAll(pilots.real(), i -> Math.sin(i * i + 1.0));
    NumericArray heard = NumericArray.zeros("Y", false, 4, 1);
    Arrays.setAll(heard.real(), i -> 2 * pilots.real()[i]);

    Recovered found =
        new RecoveryJob(
                pilots,
                heard,
                List.of("receiver.algorithm=" + script),
                Optional.empty(),
                Optional.empty(),
                Optional.empty())
            .run(notice -> {});

    assertThat(found.scores().real()).containsExactly(-3, -1, 0, 2, 7);
    assertThat(found.detected(0)).containsExactly(0);
  }
}
