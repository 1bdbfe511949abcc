package dev.grantfree.adapt.catalogue;

import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.PhaseTransition;
import java.util.ArrayList;
import java.util.List;

/**
 * The loads at which a catalogue is validated, from a quiet slot to one that nothing can recover.
 *
 * @param senders each level's mean senders in a slot, rising
 * @param usual the level of the cell's usual load
 */
public record Loads(List<Double> senders, int usual) {
  private static final double QUIET_SHARE = 0.2;
  private static final double LEAST_STEP = 1.3;
  private static final double[] SHARES_OF_CAPACITY = {0.1, 0.25, 0.5, 0.7, 0.95, 1.3, 2.2};

  static Loads spanning(Dimensions dimensions, Conditions conditions) {
    double usualLoad = usualSenders(dimensions, conditions);
    List<Double> senders = new ArrayList<>();
    if (QUIET_SHARE * usualLoad >= 1) {
      senders.add(QUIET_SHARE * usualLoad);
    }
    int usual = senders.size();
    senders.add(usualLoad);
    double capacity = PhaseTransition.senders(dimensions);
    for (double share : SHARES_OF_CAPACITY) {
      double next = Math.min(share * capacity, dimensions.devices());
      if (next >= LEAST_STEP * senders.get(senders.size() - 1) && next > peak(usualLoad)) {
        senders.add(next);
      }
    }
    return new Loads(List.copyOf(senders), usual);
  }

  static Loads usualOnly(Dimensions dimensions, Conditions conditions) {
    return new Loads(List.of(usualSenders(dimensions, conditions)), 0);
  }

  public static double usualSenders(Dimensions dimensions, Conditions conditions) {
    return Math.max(1, conditions.activity() * dimensions.devices());
  }

  /** The number of senders that about one slot in a hundred exceeds, given their mean. */
  static double peak(double mean) {
    return mean + 2.5 * Math.sqrt(mean);
  }

  public int levels() {
    return senders.size();
  }

  public double at(int level) {
    return senders.get(level);
  }

  /** The level nearest to {@code load}, by ratio. */
  public int nearest(double load) {
    int level = 0;
    while (level + 1 < levels() && load > Math.sqrt(at(level) * at(level + 1))) {
      level++;
    }
    return level;
  }
}
