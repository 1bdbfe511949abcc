package dev.grantfree.view.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AudienceTest {
  @Test
  void theServerLingersOnlyForSomebodyWhoWatches() {
    assertThat(waits(true)).isTrue();
    assertThat(waits(false)).isFalse();
  }

  private static boolean waits(boolean watched) {
    Audience audience = new Audience();
    if (watched) {
      audience.seen();
    }
    audience.runEnded();
    Thread closing = new Thread(audience::letSeeTheEnd);
    closing.start();
    while (closing.isAlive() && closing.getState() != Thread.State.TIMED_WAITING) {
      Thread.yield();
    }
    boolean waiting = closing.isAlive();
    closing.interrupt();
    return waiting;
  }
}
