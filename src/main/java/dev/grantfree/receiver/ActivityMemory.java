package dev.grantfree.receiver;

import dev.grantfree.core.IdentityCache;
import dev.grantfree.core.Matrix;
import dev.grantfree.radio.ReceivedPower;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Turns one cell's earlier decisions into the prior of a later slot. One thread at a time may use
 * it.
 *
 * <p>A device that sent with the posterior probability q sends k slots later with the probability a
 * + (q − a)·ρᵏ, where a is its activity and ρ its persistence. The receiver also knows its own
 * protocol: a detected device repeats its try until it is acknowledged, and one that was not
 * decoded tries again within its backoff.
 */
public final class ActivityMemory {
  // These keep a device detectable, and its absence too, however sure the earlier slots are.
  private static final double LEAST_FACTOR = 0.1;
  private static final double MOST_PROBABILITY = 0.9;

  // So many standard deviations above its mean, a load is a crowd that no spell explains.
  private static final double CROWD_DEVIATIONS = 3;
  private static final double FORGETTING = 0.99;

  /**
   * A detected try is repeated before the slot {@code end}, and if lost is retried after {@code
   * lostAt}.
   */
  private record Try(long lastSlot, long end, long lostAt) {}

  private static final long DECODED = Long.MAX_VALUE;

  private final Map<Integer, Try> tries = new HashMap<>();
  private final IdentityCache<ReceiverBelief, ReceivedPower> powers =
      new IdentityCache<>(ReceivedPower::new);
  private int[] detected = new int[0];
  private long decidedSlot = -1;

  // Recent detections and those of them not decoded, and the false alarms expected among either.
  private double detections;
  private double undecoded;
  private double falseAlarms;

  /**
   * Takes a slot's detected devices, in slot order. Their senders learn the outcome in the slot
   * {@code acknowledgedAt}.
   */
  public void decided(
      ReceiverBelief belief, long slot, long acknowledgedAt, int[] devices, IntPredicate decoded) {
    BelievedTraffic traffic = belief.traffic();
    if (!traffic.remembered()) {
      return;
    }
    decidedSlot = slot;
    detected = devices;
    detections = FORGETTING * detections + devices.length;
    undecoded *= FORGETTING;
    falseAlarms =
        FORGETTING * falseAlarms
            + traffic.falseAlarm() * (belief.dimensions().devices() - devices.length);
    for (int device : devices) {
      BelievedTraffic.Group group = traffic.groupOf(device);
      Try known = tries.get(device);
      boolean repeated = known != null && slot < known.end();
      if (!repeated && !decoded.test(device)) {
        // A false alarm looks like a lost packet, and the prior of its retry could raise it again
        // and again. So only a first loss is followed up, and none in a crowd.
        if (tries.remove(device) != null || devices.length > crowd(belief)) {
          continue;
        }
        undecoded++;
      }
      Try own =
          known != null && repeated
              ? known
              : new Try(slot + group.repetitions() - 1, slot + group.repetitions(), 0);
      if (own.lostAt() != DECODED) {
        own =
            decoded.test(device)
                ? new Try(own.lastSlot(), Math.min(own.end(), acknowledgedAt), DECODED)
                : new Try(own.lastSlot(), own.end(), own.lastSlot() + acknowledgedAt - slot);
      }
      tries.put(device, own);
    }
    tries
        .entrySet()
        .removeIf(entry -> slot >= forgottenAt(entry.getValue(), traffic.groupOf(entry.getKey())));
  }

  /** The prior of a slot that is later than all those decided. */
  public SlotPrior prior(ReceiverBelief belief, long slot, Matrix observation) {
    BelievedTraffic traffic = belief.traffic();
    if (decidedSlot < 0 || (!traffic.needsSequences() && undecoded == 0)) {
      return SlotPrior.none(slot);
    }
    double age = (double) (slot - decidedSlot);
    double usual = usualSenders(belief);
    double crowd = crowd(belief);
    // Senders that no earlier slot explains, as in an alarm storm, make all devices likelier again.
    double surplus = Math.max(0, sendersByPower(belief, observation) - crowd);
    float[] logOdds = new float[belief.dimensions().devices()];
    for (BelievedTraffic.Group group : traffic.groups()) {
      double unannounced =
          (1 - Math.pow(group.persistence(), age))
              * Math.min(1, age / traffic.usualRepetitions(group));
      double factor = (Math.max(unannounced, LEAST_FACTOR) * usual + surplus) / (usual + surplus);
      Arrays.fill(logOdds, group.first(), group.end(), (float) Math.log(factor));
    }
    double sent = trueShare(detections);
    for (int device : detected) {
      double inSpell = sent * Math.min(1, crowd / detected.length);
      raise(
          logOdds, belief, device, inSpell * Math.pow(traffic.groupOf(device).persistence(), age));
    }
    tries.forEach(
        (device, own) -> {
          int backoff = traffic.groupOf(device).backoff();
          if (slot < own.end()) {
            raise(
                logOdds,
                belief,
                device,
                own.lostAt() == DECODED ? sent : Math.min(sent, trueShare(undecoded)));
          } else if (slot > own.lostAt() && slot - own.lostAt() <= backoff) {
            raise(
                logOdds,
                belief,
                device,
                trueShare(undecoded) / (backoff + 1 - (slot - own.lostAt())));
          }
        });
    return new SlotPrior(slot, logOdds);
  }

  private static double usualSenders(ReceiverBelief belief) {
    return belief.conditionsWithSenders().activity() * belief.dimensions().devices();
  }

  private static double crowd(ReceiverBelief belief) {
    return usualSenders(belief) + CROWD_DEVIATIONS * Math.sqrt(usualSenders(belief));
  }

  private static long forgottenAt(Try own, BelievedTraffic.Group group) {
    return own.lostAt() == DECODED ? own.end() : own.lostAt() + group.backoff();
  }

  /** The share of so many recent detections that were no false alarms. */
  private double trueShare(double count) {
    return count > falseAlarms ? 1 - falseAlarms / count : 0;
  }

  private double sendersByPower(ReceiverBelief belief, Matrix observation) {
    ReceivedPower power = powers.get(belief);
    double senders =
        (power.of(observation)
                - belief.conditions().noiseVariance()
                - belief.propagation().interference().power(belief.conditions()))
            / (belief.conditions().signalPower() * power.meanGain());
    return Double.isFinite(senders) ? senders : 0;
  }

  /** Gives a device a further, independent reason to send, which holds with this probability. */
  private static void raise(
      float[] logOdds, ReceiverBelief belief, int device, double probability) {
    double own =
        Math.min(
            MOST_PROBABILITY,
            belief.conditionsWithSenders().activity() * belief.relativeActivity(device));
    double odds = own / (1 - own) * Math.exp(logOdds[device]);
    double either = Math.min(MOST_PROBABILITY, (odds + probability) / (1 + odds));
    logOdds[device] =
        (float) Math.max(logOdds[device], Math.log(either / (1 - either) * (1 - own) / own));
  }
}
