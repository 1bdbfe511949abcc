package dev.grantfree.study.sweep;

import dev.grantfree.core.Stopwatch;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Ratio;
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

  /** Code stays compiled for all studies of a JVM. */
  private static final Set<List<Object>> WARM = ConcurrentHashMap.newKeySet();

  TrialResult time(TrialReceiver receiver) {
    List<Object> code =
        List.of(
            receiver.recovery().getClass(),
            receiver.belief().operators().kind(),
            receiver.belief().dimensions().complex(),
            DetectorFactory.refitRounds(receiver.scenario().detectorSettings()).orElse(1) > 0);
    var unused = repeat(receiver, WARM.add(code) ? FIRST_WARM_UP : WARM_UP, FEWEST_WARM_UP_SLOTS);
    return repeat(receiver, MEASUREMENT, FEWEST_SLOTS);
  }

  private static TrialResult repeat(TrialReceiver receiver, Duration atLeast, int fewestSlots) {
    SlotEvaluator evaluator = SlotEvaluator.ofRecoveries();
    Ratio[] millis = {Ratio.EMPTY};
    Stopwatch.repeat(
        fewestSlots,
        atLeast,
        index -> {
          long nanos =
              evaluator
                  .recover(receiver.recovery(), receiver.belief(), List.of(receiver.slot(index)))
                  .get(0)
                  .nanos();
          millis[0] = millis[0].plus(nanos / Stopwatch.NANOS_PER_MILLI, 1);
        });
    return TrialResult.of(millis[0].samples(), Map.of(Measures.TIME_MS, millis[0]));
  }
}
