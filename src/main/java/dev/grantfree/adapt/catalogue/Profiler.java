package dev.grantfree.adapt.catalogue;

import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.Validation;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import java.util.ArrayList;
import java.util.List;

/** Validates configurations on the same synthetic slots, so that luck does not rank them. */
public final class Profiler {
  // Limits on the multiply-adds at one load. Large cells and very deep configurations get fewer
  // slots.
  private static final double USUAL_WORK = 6e10;
  private static final double OTHER_WORK = 5e9;
  private static final int USUAL_DEPTH = 16;
  private static final int MOST_OTHER_SLOTS = 32;
  private static final int FEWEST_SLOTS = 2;
  private static final int FEWEST_SCORES = 20_000;

  private final ReceiverBelief belief;
  private final ReceiverBuilder builder;
  private final Loads loads;
  private final boolean spansLoads;

  public Profiler(ReceiverBelief belief, ReceiverBuilder builder) {
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.builder = builder;
    this.spansLoads = OTHER_WORK / (USUAL_DEPTH * belief.outline().sweepCost()) >= FEWEST_SLOTS;
    this.loads =
        spansLoads
            ? Loads.spanning(dimensions, belief.conditions())
            : Loads.usualOnly(dimensions, belief.conditions());
  }

  /**
   * The result does not depend on what else a catalogue holds, so a configuration behaves the same
   * when it is the only one.
   */
  public Profile profile(Choice choice, TrainedDetector detector, Progress progress) {
    Dimensions dimensions = belief.dimensions();
    double slotWork = Math.max(USUAL_DEPTH, choice.effort()) * belief.outline().sweepCost();
    double affordable =
        Math.max(USUAL_WORK / slotWork, (double) FEWEST_SCORES / dimensions.devices());
    int usualSlots = (int) Math.max(FEWEST_SLOTS, Math.min(belief.usualSlots(), affordable));
    int otherSlots =
        (int) Math.max(FEWEST_SLOTS, Math.min(MOST_OTHER_SLOTS, OTHER_WORK / slotWork));
    Recovery recovery = detector.newRecovery();
    List<Validation> levels = new ArrayList<>();
    for (int level = 0; level < loads.levels(); level++) {
      int done = level;
      Progress ofLevel = (share, loss) -> progress.stepped((done + share) / loads.levels(), loss);
      levels.add(
          validate(
              recovery,
              loads.at(level),
              level == loads.usual() ? usualSlots : otherSlots,
              ofLevel));
    }
    double peakSenders = Loads.peak(loads.at(loads.usual()));
    Validation peak =
        !spansLoads
            ? levels.get(loads.usual())
            : validate(
                recovery, peakSenders, 2 * otherSlots, (share, loss) -> progress.stepped(1, loss));
    return new Profile(loads, List.copyOf(levels), peak);
  }

  private Validation validate(Recovery recovery, double senders, int slots, Progress progress) {
    double activity = Math.min(1, senders / belief.dimensions().devices());
    ReceiverBelief atLoad = belief.with(belief.conditions().withActivity(activity));
    Validation detection = Validation.of(recovery, atLoad, builder.falseAlarm(), slots, progress);
    return builder
        .data()
        .map(format -> detection.withData(format, recovery, atLoad, slots, progress))
        .orElse(detection);
  }
}
