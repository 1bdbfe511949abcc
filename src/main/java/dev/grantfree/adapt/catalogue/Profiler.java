package dev.grantfree.adapt.catalogue;

import dev.grantfree.link.Validation;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.ArrayList;
import java.util.List;

/** Validates configurations on the same synthetic slots, so that luck does not rank them. */
public final class Profiler {
  // Dense multiply-adds of the deepest configuration at one load; costly cells get fewer slots.
  private static final double USUAL_WORK = 2e10;
  private static final double OTHER_WORK = 5e9;
  private static final int MOST_OTHER_SLOTS = 32;
  private static final int FEWEST_SLOTS = 2;
  private static final int FEWEST_SCORES = 20_000;

  private final Preparation setting;
  private final double falseAlarm;
  private final Loads loads;
  private final int usualSlots;
  private final int otherSlots;

  /** {@code deepest} is the most layers that a configuration of the catalogue has. */
  public Profiler(Preparation setting, double falseAlarm, int deepest) {
    Uplink uplink = setting.kernel().uplink();
    double slotWork = deepest * layerWork(uplink);
    double affordable = Math.max(USUAL_WORK / slotWork, (double) FEWEST_SCORES / uplink.devices());
    this.setting = setting;
    this.falseAlarm = falseAlarm;
    this.usualSlots = (int) Math.max(FEWEST_SLOTS, Math.min(setting.usualSlots(), affordable));
    this.otherSlots = (int) Math.min(MOST_OTHER_SLOTS, OTHER_WORK / slotWork);
    this.loads =
        otherSlots < FEWEST_SLOTS
            ? Loads.usualOnly(uplink, setting.conditions())
            : Loads.spanning(uplink, setting.conditions());
  }

  /** The multiply-adds of one dense product with the pilot matrix. */
  public static double layerWork(Uplink uplink) {
    return (double) uplink.pilots().data().length * uplink.planes();
  }

  public Profile profile(TrainedDetector prepared, Progress progress) {
    Recovery recovery = prepared.newRecovery();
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
    double busySenders = Loads.busy(loads.at(loads.usual()));
    Validation busy =
        otherSlots < FEWEST_SLOTS
            ? levels.get(loads.usual())
            : validate(
                recovery, busySenders, 2 * otherSlots, (share, loss) -> progress.stepped(1, loss));
    return new Profile(loads, List.copyOf(levels), busy);
  }

  private Validation validate(Recovery recovery, double senders, int slots, Progress progress) {
    Kernel kernel = setting.kernel();
    Conditions conditions =
        setting.conditions().withActivity(Math.min(1, senders / kernel.uplink().devices()));
    return Validation.of(
        recovery, new Preparation(kernel, conditions, setting.seed(), progress), falseAlarm, slots);
  }
}
