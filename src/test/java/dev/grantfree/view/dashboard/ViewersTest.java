package dev.grantfree.view.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ViewersTest {
  @Test
  void theServerLingersOnlyForSomebodyWhoWatches() {
    assertThat(waits(true)).isTrue();
    assertThat(waits(false)).isFalse();
  }

  private static boolean waits(boolean watched) {
    Viewers viewers = new Viewers();
    if (watched) {
      viewers.seen();
    }
    viewers.runEnded();
    Thread closing = new Thread(viewers::letSeeTheEnd);
    closing.start();
    while (closing.isAlive() && closing.getState() != Thread.State.TIMED_WAITING) {
      Thread.yield();
    }
    boolean waiting = closing.isAlive();
    closing.interrupt();
    return waiting;
  }
}
