package dev.grantfree.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scores are Gaussian around an offset, and those of senders lie three deviations higher. */
class EqualErrorTest {

  @ParameterizedTest
  @CsvSource({"6, 1.5, 1", "6, 3.1, 1", "50, 3.1, 1", "9, 3.1, 2"})
  void itAgreesWithSortedScoresFarWithinItsInterval(
      float offset, float thresholdInUse, double spread) {
    Random random = new Random(1);
    double[] silent =
        DoubleStream.generate(() -> offset + random.nextGaussian())
            .limit(64_000)
            .sorted()
            .toArray();
    double[] senders =
        DoubleStream.generate(() -> offset + 3 + spread * random.nextGaussian())
            .limit(3200)
            .toArray();
    double[] shuffled = silent.clone();
    ArrayUtils.shuffle(shuffled, random);
    Interval read = read(senders, shuffled, offset + thresholdInUse).rate();

    // Twenty silent devices are the same share as one sender.
    Arrays.sort(senders);
    int missed = 0;
    while (senders[missed] < silent[silent.length - 1 - 20 * missed]) {
      missed++;
    }
    assertThat(read.value()).isCloseTo(missed / 3200.0, within((read.high() - read.low()) / 10));
  }

  @Test
  void itsIntervalCoversTheTruthAtLeastNineteenTimesInTwenty() {
    double truth = new NormalDistribution().cumulativeProbability(-1.5);
    Random random = new Random(2);
    int covered = 0;
    double widths = 0;
    for (int trial = 0; trial < 200; trial++) {
      double[] silent =
          DoubleStream.generate(() -> 6 + random.nextGaussian()).limit(6400).toArray();
      double[] senders =
          DoubleStream.generate(() -> 9 + random.nextGaussian()).limit(1600).toArray();
      Interval read = read(senders, silent, 8).rate();
      covered += read.low() <= truth && truth <= read.high() ? 1 : 0;
      widths += read.high() - read.low();
    }
    assertThat(covered).isGreaterThanOrEqualTo(190);
    assertThat(widths / 200).isLessThan(1.2 * 2 * 1.96 * Math.sqrt(truth * (1 - truth) / 1600));
  }

  @Test
  void scoresThatDoNotOverlapGiveABoundHoweverFarFromTheThreshold() {
    assertThat(read(new double[] {1e9, 1e8}, new double[] {0, 1e-9, 3}, 1).rate().upperBound())
        .isTrue();
  }

  @Test
  void scoresThatAreAllTiedGiveAHalf() {
    assertThat(read(new double[10], new double[90], 1).rate().value())
        .isCloseTo(0.5, within(1e-12));
  }

  @Test
  void noSendersOrACrossingFarOffGiveNoFigure() {
    assertThat(read(new double[0], new double[9], 1)).isEqualTo(Ratio.EMPTY);
    assertThat(read(new double[] {2e9, 4e9}, new double[] {1e9, 3e9}, 1)).isEqualTo(Ratio.EMPTY);
  }

  private static Ratio read(double[] senders, double[] silent, float threshold) {
    return EqualError.of(MissedAtFalseAlarmTest.batches(senders, silent, threshold));
  }
}
