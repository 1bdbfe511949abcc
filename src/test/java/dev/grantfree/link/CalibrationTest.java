package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.core.Rng;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibrationTest {
  /** The last two rates are too rare to count in this many scores. */
  @ParameterizedTest
  @CsvSource({"0.1, 1.03", "0.001, 1.2", "0.00001, 2", "0.000001, 3"})
  void theThresholdGivesTheRateAskedFor(double rate, double tolerance) {
    Rng rng = Rng.of(1, "test");
    Calibration scores = new Calibration(rate, 300_000);
    for (int i = 0; i < 300_000; i++) {
      scores.add((float) Math.pow(rng.nextGaussian(), 2));
    }

    double actual = 1 - new ChiSquaredDistribution(1).cumulativeProbability(scores.threshold());

    assertThat(actual / rate).isBetween(1 / tolerance, tolerance);
  }
}
