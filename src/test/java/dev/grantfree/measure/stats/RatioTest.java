package dev.grantfree.measure.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.core.Rng;
import dev.grantfree.measure.Measures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RatioTest {
  @Test
  void meanAgreesWithStudentsIntervalFromSciPy() {
    Interval mean = Ratio.mean(1, 2, 3, 4, 5);
    assertThat(mean.low()).isCloseTo(1.036757, within(1e-5));
    assertThat(mean.high()).isCloseTo(4.963243, within(1e-5));
  }

  @Test
  void independentEventsGetTheClopperPearsonIntervalFromSciPy() {
    Ratio events = Ratio.EMPTY;
    for (int i = 0; i < 20_000; i++) {
      events = events.plus(i < 20 ? 1 : 0, 1);
    }
    assertThat(events.rate().low()).isCloseTo(6.1093e-4, withinPercentage(0.1));
    assertThat(events.rate().high()).isCloseTo(1.5440e-3, withinPercentage(0.1));
  }

  @Test
  void nmseIntervalCoversTheTruthNineteenTimesInTwenty() {
    double covered =
        coverage(
            0.1,
            rng -> {
              Ratio sums = Ratio.EMPTY;
              for (int slot = 0; slot < 300; slot++) {
                double energy = 1 + rng.nextInt(20);
                sums = sums.plus(0.1 * energy * Math.pow(rng.nextGaussian(), 2), energy);
              }
              return sums.positive();
            });
    assertThat(covered).isBetween(0.92, 0.98);
  }

  @Test
  void rateIntervalStillCoversWhenErrorsComeInBursts() {
    double covered =
        coverage(
            0.1 * 0.5,
            rng -> {
              Ratio sums = Ratio.EMPTY;
              for (int slot = 0; slot < 300; slot++) {
                sums = sums.plus(rng.nextDouble() < 0.1 ? 25 : 0, 50);
              }
              return sums.rate();
            });
    assertThat(covered).isBetween(0.92, 0.98);
  }

  @Test
  void intervalAcrossReplicationsCoversTheSpreadBetweenTrainings() {
    double covered =
        coverage(
            1,
            rng -> {
              List<Ratio> replications = new ArrayList<>();
              for (int r = 0; r < 4; r++) {
                double level = 1 + 0.1 * rng.nextGaussian();
                Ratio sums = Ratio.EMPTY;
                for (int slot = 0; slot < 50; slot++) {
                  sums = sums.plus(level + 0.05 * rng.nextGaussian(), 1);
                }
                replications.add(sums);
              }
              return Ratio.across(replications, Ratio::positive);
            });
    assertThat(covered).isBetween(0.92, 0.98);
  }

  @Test
  void aSingleErrorGetsTheClopperPearsonIntervalFromSciPyWhateverTheReplications() {
    Interval missed = Measures.MISSED_DETECTION.estimate(replications(1, 0, 0));
    Interval onTime = Measures.ON_TIME.estimate(replications(1000, 999, 1000));

    assertThat(missed.low()).isCloseTo(8.4392e-6, withinPercentage(1));
    assertThat(missed.high()).isCloseTo(1.8558e-3, withinPercentage(1));
    assertThat(1 - onTime.low()).isCloseTo(1.8558e-3, withinPercentage(1));
  }

  @Test
  void errorsInOneReplicationLeaveTheLowerEndAtAFortiethOfTheRate() {
    assertThat(Measures.MISSED_DETECTION.estimate(replications(6, 0, 0)).low())
        .isCloseTo(0.002 / 40, withinPercentage(1e-6));
    assertThat(1 - Measures.ON_TIME.estimate(replications(994, 1000, 1000)).high())
        .isCloseTo(0.002 / 40, withinPercentage(1e-6));
  }

  /** The rates of three replications are lognormal around the truth, and differ by 30%. */
  @ParameterizedTest
  @ValueSource(doubles = {2, 6, 20})
  void rateAcrossReplicationsCoversTheTruthWithFewErrors(double expectedErrors) {
    double truth = expectedErrors / 3000;
    double covered =
        coverage(
            truth,
            rng -> {
              int[] errors = new int[3];
              for (int r = 0; r < errors.length; r++) {
                double rate = truth * Math.exp(0.3 * rng.nextGaussian() - 0.3 * 0.3 / 2);
                errors[r] = (int) rng.doubles(1000).filter(draw -> draw < rate).count();
              }
              return Measures.MISSED_DETECTION.estimate(replications(errors));
            });

    assertThat(covered).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void noErrorsGiveTheRuleOfThreeAsAnUpperBound() {
    Interval rate = Ratio.EMPTY.plus(0, 500).plus(0, 500).rate();
    assertThat(rate.upperBound()).isTrue();
    assertThat(rate.high()).isCloseTo(3.0 / 1000, withinPercentage(1));
    assertThat(rate.describe()).isEqualTo("< 0.00299");
  }

  @Test
  void noSamplesGiveNoFigureAndOneSampleNoInterval() {
    assertThat(Ratio.EMPTY.rate().known()).isFalse();
    assertThat(Ratio.EMPTY.positive().known()).isFalse();
    assertThat(Ratio.EMPTY.plus(1, 4).positive()).isEqualTo(Interval.single(0.25));
  }

  @Property(seed = "1", tries = 40)
  void rateLiesWithinItsIntervalWithinZeroAndOne(
      @ForAll @Size(min = 2, max = 30) List<@IntRange(max = 10) Integer> misses) {
    Ratio sums = Ratio.EMPTY;
    for (int missed : misses) {
      sums = sums.plus(missed, 10);
    }
    Interval rate = sums.rate();
    assertThat(List.of(0.0, rate.low(), rate.value(), rate.high(), 1.0)).isSorted();
    assertThat(rate.low()).isLessThan(rate.high());
  }

  private static double coverage(double truth, Function<Rng, Interval> experiment) {
    return IntStream.range(0, 600)
        .mapToObj(i -> experiment.apply(Rng.of(1, "coverage", i)))
        .mapToInt(interval -> interval.low() <= truth && truth <= interval.high() ? 1 : 0)
        .average()
        .orElseThrow();
  }

  /** Each has 1,000 slots of one trial, and so many events. */
  private static List<Ratio> replications(int... events) {
    return IntStream.of(events).mapToObj(k -> new Ratio(1000, k, 1000, k, k, 1000)).toList();
  }
}
