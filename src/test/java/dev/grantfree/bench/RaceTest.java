package dev.grantfree.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class RaceTest {
  @Test
  void eachRunnerKeepsItsBestTurn() {
    assertThat(Race.best(3, List.of(giving(5, 3, 4), giving(7, 9, 8)))).containsExactly(3, 7);
  }

  @Test
  void aRatioIgnoresSlowRoundsAndOneLuckyTurn() {
    Race race = Race.run(3, List.of(giving(20, 60, 40), giving(10, 30, 1)));

    assertThat(race.ratio(0, 1)).isEqualTo(2);
    assertThat(race.median(0)).isEqualTo(40);
  }

  private static DoubleSupplier giving(double... figures) {
    return DoubleStream.of(figures).iterator()::nextDouble;
  }
}
