package dev.grantfree.receiver.unfolded.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class AdamTest {
  @Test
  void theFirstStepIsAsLongAsTheRateAtAnyScale() {
    double[] parameters = {1, 1};

    new Adam(2).step(parameters, new double[] {1e-3, -1e3}, 0.1);

    assertThat(parameters).containsExactly(new double[] {0.9, 1.1}, within(1e-5));
  }

  @Test
  void itFindsTheBottomOfANarrowBowl() {
    double[] x = {0, 0};
    Adam adam = new Adam(2);

    for (int step = 0; step < 2000; step++) {
      adam.step(x, new double[] {200 * (x[0] - 3), 0.02 * (x[1] + 1)}, 0.02);
    }

    assertThat(x).containsExactly(new double[] {3, -1}, within(0.01));
  }
}
