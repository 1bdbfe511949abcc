package dev.grantfree.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.core.Rng;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SeriesTest {
  @Property(tries = 40, seed = "1")
  void logarithmsAndChancesAreThoseOfDoubles(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 70) int length) {
    Rng rng = Rng.of(seed, "values");
    float[] logOdds = new float[length];
    rng.fillGaussian(logOdds, 15);
    float[] ratios = new float[length];
    IntStream.range(0, length).forEach(i -> ratios[i] = (float) Math.exp(logOdds[i]));
    float[] logs = new float[length];
    float[] chances = logOdds.clone();

    Floats.log1p(ratios, logs, length);
    Floats.sigmoid(chances, length);

    for (int i = 0; i < length; i++) {
      double chance = 1 / (1 + Math.exp(-Math.max(logOdds[i], -30)));
      assertThat((double) logs[i]).isCloseTo(Math.log1p(ratios[i]), within(3e-7 * (1 + logs[i])));
      assertThat((double) chances[i]).isCloseTo(chance, within(1e-5 * chance));
    }
  }
}
