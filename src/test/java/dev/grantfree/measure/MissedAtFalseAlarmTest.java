package dev.grantfree.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scores are Gaussian around an offset, and those of senders lie three deviations higher. */
class MissedAtFalseAlarmTest {
  private static final double RATE = 0.01;
  private static final int BATCHES = 32;

  /** The thresholds in use would give from 7% to 0.02% of false alarms. */
  @ParameterizedTest
  @CsvSource({"6, 1.5", "6, 2.3", "6, 3.5", "50, 1.5", "50, 3.5"})
  void itAgreesWithSortedScoresFarWithinItsInterval(float offset, float thresholdInUse) {
    Random random = new Random(1);
    double[] silent =
        random.doubles(BATCHES * 2000).map(u -> offset + random.nextGaussian()).toArray();
    double[] senders =
        random.doubles(BATCHES * 100).map(u -> offset + 3 + random.nextGaussian()).toArray();

    Interval read = read(senders, silent, offset + thresholdInUse).rate();

    Arrays.sort(silent);
    double threshold = silent[(int) (silent.length * (1 - RATE)) - 1];
    double exact =
        Arrays.stream(senders).filter(score -> score <= threshold).count()
            / (double) senders.length;
    assertThat(read.value()).isCloseTo(exact, within((read.high() - read.low()) / 10));
  }

  /** With so many senders, most of the error is the threshold's. */
  @Test
  void itsIntervalCoversTheTruthAboutNineteenTimesInTwenty() {
    NormalDistribution normal = new NormalDistribution();
    double truth = normal.cumulativeProbability(normal.inverseCumulativeProbability(1 - RATE) - 3);
    Random random = new Random(2);
    int covered = 0;
    for (int trial = 0; trial < 300; trial++) {
      double[] silent =
          DoubleStream.generate(() -> 6 + random.nextGaussian()).limit(6400).toArray();
      double[] senders =
          DoubleStream.generate(() -> 9 + random.nextGaussian()).limit(3200).toArray();
      Interval read = read(senders, silent, 8).rate();
      covered += read.low() <= truth && truth <= read.high() ? 1 : 0;
    }
    assertThat(covered).isBetween(273, 297);
  }

  @Test
  void whereSilentDevicesScoreZeroNoSenderAboveZeroIsMissed() {
    assertThat(read(new double[] {1e-9, 1, 1e9}, new double[2000], 1).rate().upperBound()).isTrue();
  }

  @Test
  void tooFewSilentScoresOrAThresholdFarOffGiveNoFigure() {
    double[] senders = {9};
    assertThat(read(senders, new Random(3).doubles(999).toArray(), 1)).isEqualTo(Ratio.EMPTY);
    assertThat(read(senders, new Random(3).doubles(1001).toArray(), 1)).isNotEqualTo(Ratio.EMPTY);
    assertThat(read(senders, new Random(3).doubles(1001).toArray(), 1e-3f)).isEqualTo(Ratio.EMPTY);
    assertThat(read(senders, new Random(3).doubles(1001).toArray(), 1e3f)).isEqualTo(Ratio.EMPTY);
  }

  @Test
  void theCurveFollowsTheoryAtEveryRateThatHasTenFalseAlarms() {
    Random random = new Random(4);
    double[] silent =
        DoubleStream.generate(() -> 6 + random.nextGaussian()).limit(120_000).toArray();
    double[] senders =
        DoubleStream.generate(() -> 9 + random.nextGaussian()).limit(12_000).toArray();
    Map<Double, Ratio> curve = MissedAtFalseAlarm.curve(batches(senders, silent, 9));

    assertThat(curve.keySet()).startsWith(1e-4, 2e-4).endsWith(0.7);
    NormalDistribution normal = new NormalDistribution();
    curve.forEach(
        (rate, sums) -> {
          Interval read = sums.rate();
          assertThat(read.value())
              .as("at %s", rate)
              .isCloseTo(
                  normal.cumulativeProbability(normal.inverseCumulativeProbability(1 - rate) - 3),
                  within(read.high() - read.low()));
        });
  }

  private static Ratio read(double[] senders, double[] silent, float threshold) {
    return MissedAtFalseAlarm.of(batches(senders, silent, threshold), RATE);
  }

  static List<ScoreHistogram> batches(double[] senders, double[] silent, float threshold) {
    List<ScoreHistogram> batches = Stream.generate(ScoreHistogram::empty).limit(BATCHES).toList();
    for (int i = 0; i < senders.length; i++) {
      batches.get(i % BATCHES).senders()[ScoreHistogram.bin((float) senders[i], threshold)]++;
    }
    for (int i = 0; i < silent.length; i++) {
      batches.get(i % BATCHES).silent()[ScoreHistogram.bin((float) silent[i], threshold)]++;
    }
    return batches;
  }
}
