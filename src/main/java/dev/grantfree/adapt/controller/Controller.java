package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Loads;
import dev.grantfree.core.Matrix;
import dev.grantfree.link.Validation;
import dev.grantfree.receiver.Deadline;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Chooses a configuration for each slot of one cell: the most accurate at the slot's load that
 * meets the deadline and that the workers can sustain. One thread at a time may use it.
 *
 * <p>It keeps a standing choice, and changes that only when another has been better for many slots.
 * A slot that has queued too long for the standing choice gets a cheaper one. In a surge of senders
 * it chooses anew for each slot, and may take more than is sustainable while the budget leaves room
 * to queue.
 */
public final class Controller {
  private static final int NONE = -1;
  private static final double EQUAL_DB = 0.25;

  // From this share of packets lost, a better configuration may be worth the risk of being late.
  private static final double HEAVY_LOSS = 0.2;

  // A recovery that answers at its deadline is worth starting with this share of its usual time.
  private static final double LEAST_USEFUL_SHARE = 0.6;

  // Hysteresis: the margins and slot counts needed to change the load level or the standing choice.
  private static final double LEVEL_MARGIN = 1.1;
  private static final double PROMOTION_MARGIN = 1.1;
  private static final int SLOTS_TO_PROMOTE = 32;
  private static final int STRAIN_OF_MISFIT = 8;
  private static final int STRAIN_TO_DEMOTE = 32;

  // A high load that lasts longer than this is no surge, and its work must be sustainable.
  private static final int LONGEST_SURGE = 256;
  private static final int LONGEST_SURGE_QUEUE = 16;
  private static final double BORROWED_SHARE = 0.6;

  private final CostModel costs;
  private final boolean mayShed;
  private final LoadTracker tracker;
  private long[] nanos;
  // The longest expected time with which each entry keeps its safety margin in this slot.
  private double[] inTime;
  private Catalogue catalogue;
  private int level;
  private int crowdedSlots;
  private int standing = NONE;
  // The slots in a row in which another entry was better than the standing choice.
  private int betterFor;
  // Rises in each slot that the standing choice does not fit, and falls slowly in the others.
  private int strain;

  /**
   * If it {@code mayShed}, a slot that cannot meet its deadline is dropped; otherwise it gets the
   * cheapest configuration.
   */
  public Controller(Catalogue catalogue, CostModel costs, boolean mayShed) {
    this.catalogue = catalogue;
    this.costs = costs;
    this.mayShed = mayShed;
    this.level = catalogue.loads().usual();
    this.tracker = new LoadTracker(catalogue.belief(), catalogue.loads().at(level));
    this.nanos = new long[catalogue.entries().size()];
    this.inTime = new double[nanos.length];
  }

  /** Empty if the slot is to be shed. */
  public Optional<RecoveryPlan> choose(Matrix observation, AvailableTime allowance) {
    double load = tracker.update(observation, catalogue.conditions());
    follow(load);
    boolean anyInTime = false;
    for (int i = 0; i < nanos.length; i++) {
      nanos[i] = costs.serviceNanos(entry(i), load);
      inTime[i] = allowance.remainingNanos() / costs.safetyFactor(entry(i), load);
      anyInTime |= nanos[i] <= inTime[i];
    }
    int chosen = cheapest();
    // If no other slot waits for the worker, this one is tried even without its safety margin.
    boolean worthTrying = allowance.waiting() == 0 && mayFinish(chosen, allowance.remainingNanos());
    if (anyInTime) {
      double sustainable = allowance.sustainableNanos() * costs.utilisation();
      boolean surge = crowdedSlots > 0 && crowdedSlots < LONGEST_SURGE;
      chosen =
          surge ? inSurge(inTime[chosen], sustainable, allowance.waiting()) : steadily(sustainable);
      if (lost(chosen) > HEAVY_LOSS && allowance.waiting() == 0) {
        chosen = withoutMarginIfBetter(chosen, allowance.remainingNanos(), sustainable);
      }
    } else if (mayShed && !worthTrying) {
      if (allowance.waiting() == 0) {
        costs.shedWhileIdle();
      }
      return Optional.empty();
    }
    return Optional.of(plan(chosen, allowance.remainingNanos()));
  }

  private boolean mayFinish(int index, long remainingNanos) {
    double share = entry(index).configuration().answersAtDeadline() ? LEAST_USEFUL_SHARE : 1;
    return share * nanos[index] <= remainingNanos;
  }

  /** A slot that is expected to be late anyway is not cut short. */
  private RecoveryPlan plan(int chosen, long remainingNanos) {
    CatalogueEntry entry = entry(chosen);
    Validation atLoad = entry.profile().at(level);
    Deadline deadline =
        entry.configuration().answersAtDeadline() && mayFinish(chosen, remainingNanos)
            ? costs.deadline(entry, remainingNanos).between(0, Math.round(atLoad.dataWork()))
            : Deadline.NONE;
    return new RecoveryPlan(entry, atLoad.threshold(), nanos[chosen], deadline);
  }

  /** Serves all further slots from {@code retrained}, which is this catalogue or stems from it. */
  public void install(Catalogue retrained) {
    if (!retrained.equals(catalogue)) {
      catalogue = retrained;
      nanos = new long[retrained.entries().size()];
      inTime = new double[nanos.length];
      level = retrained.loads().usual();
      standing = NONE;
    }
  }

  /** The catalogue, with the costs that are expected at the present load. */
  public List<Rating> entries() {
    return catalogue.entries().stream()
        .map(entry -> Rating.of(entry, catalogue, costs.serviceNanos(entry, tracker.load())))
        .toList();
  }

  /** The index of the entry that serves most slots now. */
  public int usualEntry() {
    return standing == NONE ? best(any -> true) : standing;
  }

  private void follow(double load) {
    Loads loads = catalogue.loads();
    if (level < loads.nearest(load / LEVEL_MARGIN) || level > loads.nearest(load * LEVEL_MARGIN)) {
      level = loads.nearest(load);
      standing = NONE;
    }
    crowdedSlots = level > loads.usual() ? Math.min(crowdedSlots + 1, LONGEST_SURGE) : 0;
  }

  /**
   * The risk of being late is taken to rise from nothing with the whole margin to certainty with
   * none.
   */
  private int withoutMarginIfBetter(int safe, long remaining, double sustainable) {
    int bold = best(i -> nanos[i] <= Math.min((double) remaining, sustainable));
    double risk = Math.max(0, (nanos[bold] - inTime[bold]) / (remaining - inTime[bold]));
    return lost(bold) + risk < lost(safe) ? bold : safe;
  }

  private int inSurge(double timeLeft, double sustainable, int waiting) {
    double queueRoom = Math.max(0, LONGEST_SURGE_QUEUE - waiting) * sustainable;
    return best(fitting(sustainable + BORROWED_SHARE * Math.min(timeLeft, queueRoom), 1));
  }

  private int steadily(double sustainable) {
    IntPredicate fits = fitting(sustainable, 1);
    if (standing == NONE) {
      stand(best(fits));
    } else if (!fits.test(standing)) {
      betterFor = 0;
      strain += STRAIN_OF_MISFIT;
      if (strain >= STRAIN_TO_DEMOTE) {
        stand(best(fits));
      }
    } else {
      strain = Math.max(0, strain - 1);
      int rival = best(fitting(sustainable, PROMOTION_MARGIN));
      betterFor = beatsStanding(rival) ? betterFor + 1 : 0;
      if (betterFor >= SLOTS_TO_PROMOTE) {
        stand(rival);
      }
    }
    return nanos[standing] <= inTime[standing] ? standing : best(fits);
  }

  /**
   * The entries that would meet the deadline and {@code limit}, even if {@code slower} times as
   * slow.
   */
  private IntPredicate fitting(double limit, double slower) {
    return i -> slower * nanos[i] <= Math.min(inTime[i], limit);
  }

  private void stand(int index) {
    standing = index;
    betterFor = 0;
    strain = 0;
  }

  private boolean beatsStanding(int rival) {
    if (losesMore(standing, rival) || losesMore(rival, standing)) {
      return losesMore(standing, rival);
    }
    double gainDb = errorDb(standing) - errorDb(rival);
    return gainDb > EQUAL_DB
        || (gainDb >= -EQUAL_DB && nanos[rival] * PROMOTION_MARGIN < nanos[standing]);
  }

  /** The cheapest of the most accurate that fit; the cheapest of all if none does. */
  private int best(IntPredicate fits) {
    int leastLosing = NONE;
    for (int i = 0; i < nanos.length; i++) {
      leastLosing =
          fits.test(i) && (leastLosing == NONE || lost(i) < lost(leastLosing)) ? i : leastLosing;
    }
    if (leastLosing == NONE) {
      return cheapest();
    }
    double leastDb = Double.POSITIVE_INFINITY;
    for (int i = 0; i < nanos.length; i++) {
      leastDb =
          fits.test(i) && !losesMore(i, leastLosing) ? Math.min(leastDb, errorDb(i)) : leastDb;
    }
    int found = NONE;
    for (int i = 0; i < nanos.length; i++) {
      boolean asGood =
          fits.test(i) && errorDb(i) <= leastDb + EQUAL_DB && !losesMore(i, leastLosing);
      found = asGood && (found == NONE || nanos[i] < nanos[found]) ? i : found;
    }
    return found;
  }

  private int cheapest() {
    int found = 0;
    for (int i = 1; i < nanos.length; i++) {
      found = nanos[i] < nanos[found] ? i : found;
    }
    return found;
  }

  private boolean losesMore(int one, int other) {
    return entry(one).profile().losesMoreThan(entry(other).profile(), level);
  }

  private double lost(int index) {
    return entry(index).profile().at(level).lost();
  }

  private double errorDb(int index) {
    return entry(index).profile().errorDb(level);
  }

  private CatalogueEntry entry(int index) {
    return catalogue.entries().get(index);
  }
}
