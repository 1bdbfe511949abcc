package dev.grantfree.adapt.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CpuThrottleTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.25, 1})
  void workTakesItsShareOfTheTimeEvenIfRestsEndEarly(double share) {
    AtomicLong now = new AtomicLong();
    CpuThrottle throttle = new CpuThrottle(share, now::get, nanos -> now.addAndGet(nanos / 2 + 1));
    long worked = 0;
    for (long step = 1000; step < 100_000; step += 7000) {
      now.addAndGet(step);
      worked += step;
      throttle.stepped(0, 0);
    }
    assertThat((double) worked / now.get()).isCloseTo(share, within(0.001));
  }

  @Test
  void anInterruptStopsTheTraining() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> new CpuThrottle(1).stepped(0, 0))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }
}
