package dev.grantfree.traffic;

import dev.grantfree.core.Rng;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** The chance that a device has a new packet in a slot, as a step function of the slot. */
public final class ActivityProfile {
  private final NavigableMap<Long, Double> steps;

  private ActivityProfile(NavigableMap<Long, Double> steps) {
    this.steps = steps;
  }

  public static ActivityProfile constant(double activity) {
    return new ActivityProfile(new TreeMap<>(Map.of(0L, activity)));
  }

  /** With {@code activity} from {@code slot} until the next step. */
  public ActivityProfile with(long slot, double activity) {
    NavigableMap<Long, Double> changed = new TreeMap<>(steps);
    changed.put(slot, activity);
    return new ActivityProfile(changed);
  }

  /** With each activity multiplied, up to a packet in every slot. */
  ActivityProfile times(double factor) {
    NavigableMap<Long, Double> scaled = new TreeMap<>(steps);
    scaled.replaceAll((slot, activity) -> Math.min(1, factor * activity));
    return new ActivityProfile(scaled);
  }

  /** Without the steps before {@code slot}, so that endless live changes take no more memory. */
  ActivityProfile since(long slot) {
    return new ActivityProfile(new TreeMap<>(steps.tailMap(slot, true))).with(0, at(slot));
  }

  double at(long slot) {
    return Objects.requireNonNull(steps.floorEntry(slot)).getValue();
  }

  /** The slot of the first step after {@code slot}, or {@link Arrivals#NEVER}. */
  long nextStep(long slot) {
    return Objects.requireNonNullElse(steps.higherKey(slot), Arrivals.NEVER);
  }

  /**
   * The first success at or after a slot, of one trial a slot whose chance follows the activity.
   */
  long firstSuccess(long fromSlot, DoubleUnaryOperator chanceAtActivity, Rng rng) {
    long slot = fromSlot;
    while (slot != Arrivals.NEVER) {
      long end = nextStep(slot);
      long failures = rng.nextGeometric(chanceAtActivity.applyAsDouble(at(slot)));
      if (failures < end - slot) {
        return slot + failures;
      }
      // The wait has no memory, so it may start afresh at the step.
      slot = end;
    }
    return Arrivals.NEVER;
  }
}
