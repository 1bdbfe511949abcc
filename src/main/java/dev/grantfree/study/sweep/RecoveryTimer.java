package dev.grantfree.study.sweep;

import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.DetectorFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Times recoveries one slot at a time, as a receiver meets them, once their code is compiled. */
final class RecoveryTimer {
  private static final Duration FIRST_WARM_UP = Duration.ofMillis(1500);
  private static final Duration WARM_UP = Duration.ofMillis(20);
  private static final Duration MEASUREMENT = Duration.ofMillis(60);
  private static final int FEWEST_WARM_UP_SLOTS = 2;
  private static final int FEWEST_SLOTS = 6;
  private static final double NANOS_PER_MILLI = 1e6;

  private final Set<List<Object>> warm = ConcurrentHashMap.newKeySet();

  TrialResult time(TrialReceiver receiver) {
    List<Object> code =
        List.of(
            receiver.recovery().getClass(),
            receiver.belief().operators().kind(),
            receiver.belief().dimensions().complex(),
            DetectorFactory.refitRounds(receiver.scenario().settings()).orElse(1) > 0);
    var unused = repeat(receiver, warm.add(code) ? FIRST_WARM_UP : WARM_UP, FEWEST_WARM_UP_SLOTS);
    return repeat(receiver, MEASUREMENT, FEWEST_SLOTS);
  }

  private static TrialResult repeat(TrialReceiver receiver, Duration atLeast, int fewestSlots) {
    Decision decision = new Decision(receiver.belief().dimensions());
    Ratio millis = Ratio.EMPTY;
    long end = System.nanoTime() + atLeast.toNanos();
    int slots = 0;
    while (slots < fewestSlots || System.nanoTime() - end < 0) {
      Transmission slot = receiver.slot(slots++);
      long start = System.nanoTime();
      receiver.recover(slot, decision);
      millis = millis.plus((System.nanoTime() - start) / NANOS_PER_MILLI, 1);
    }
    return TrialResult.of(slots, Map.of(Measures.TIME_MS, millis));
  }
}
