package dev.grantfree.adapt.trainer;

import dev.grantfree.receiver.BelievedTraffic;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Learns how long devices go on sending, from how often a detected one is detected again. */
final class Spells {
  // A smaller change of the persistence is not worth new thresholds.
  private static final double TOLERANCE = 0.1;
  private static final double DEVIATIONS = 3;
  private static final double GRID = 0.05;
  private static final double MOST_PERSISTENCE = 0.95;

  private Spells() {}

  /** What is believed, with each persistence from which these decisions clearly differ replaced. */
  static BelievedTraffic revise(ReceiverBelief belief, List<DecidedSlot> round) {
    BelievedTraffic traffic = belief.traffic();
    if (!traffic.remembered() || round.isEmpty()) {
      return traffic;
    }
    Map<Long, int[]> bySlot =
        round.stream()
            .collect(
                Collectors.toMap(
                    DecidedSlot::slot, slot -> belief.layout().devicesOf(slot.detected())));
    return traffic.with(
        traffic.groups().stream()
            .map(group -> revise(group, round.get(round.size() - 1).slot(), bySlot))
            .toList());
  }

  private static BelievedTraffic.Group revise(
      BelievedTraffic.Group group, long lastSlot, Map<Long, int[]> bySlot) {
    // A try's own repetitions are no spell.
    int lag = group.repetitions();
    long firstSlot = Collections.min(bySlot.keySet());
    long[] counts = new long[group.end() - group.first()];
    double detections = 0;
    double again = 0;
    for (Map.Entry<Long, int[]> slot : bySlot.entrySet()) {
      int[] later = bySlot.getOrDefault(slot.getKey() + lag, new int[0]);
      for (int device : slot.getValue()) {
        if (device >= group.first() && device < group.end() && slot.getKey() + lag <= lastSlot) {
          counts[device - group.first()]++;
          detections++;
          again += Arrays.binarySearch(later, device) >= 0 ? 1 : 0;
        }
      }
    }
    // What devices that merely send often would give.
    double byChance =
        Arrays.stream(counts).mapToDouble(count -> (double) count * count).sum()
            / detections
            / (lastSlot + 1 - firstSlot);
    double found = Math.max(0, (again / detections - byChance) / (1 - byChance));
    boolean differs =
        Math.abs(found - group.persistence()) > TOLERANCE + DEVIATIONS / Math.sqrt(4 * detections);
    return differs
        ? group.withPersistence(Math.min(MOST_PERSISTENCE, GRID * Math.rint(found / GRID)))
        : group;
  }
}
