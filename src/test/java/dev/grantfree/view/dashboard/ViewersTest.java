package dev.grantfree.view.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ViewersTest {
  private long millis;
  private final Viewers viewers = new Viewers(() -> millis * 1_000_000);

  @Test
  void theServerLingersUntilTwoSecondsAfterTheEndForSomebodyWhoWatches() {
    viewers.seen();
    viewers.runEnded();
    millis += 1950;
    long start = System.nanoTime();

    viewers.letSeeTheEnd();

    assertThat(viewers.nanosToLinger()).isEqualTo(50_000_000);
    // A busy machine can only make the wait longer.
    assertThat(System.nanoTime() - start).isGreaterThan(40_000_000);
  }

  @Test
  void itDoesNotLingerIfNobodyHasLookedLately() {
    viewers.runEnded();
    assertThat(viewers.nanosToLinger()).isZero();

    viewers.seen();
    millis += 5001;
    viewers.runEnded();
    assertThat(viewers.nanosToLinger()).isZero();
  }
}
