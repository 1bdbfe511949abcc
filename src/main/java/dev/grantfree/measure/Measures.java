package dev.grantfree.measure;

import static dev.grantfree.measure.Measure.Trait.CELLS_ONLY;
import static dev.grantfree.measure.Measure.Trait.DETAIL;
import static dev.grantfree.measure.Measure.Trait.HIGHER_IS_BETTER;
import static dev.grantfree.measure.Measure.Trait.INDEPENDENT_SLOTS_ONLY;
import static dev.grantfree.measure.Measure.Trait.NEEDS_BARRING;
import static dev.grantfree.measure.Measure.Trait.NEEDS_DATA;
import static dev.grantfree.measure.Measure.Trait.NEEDS_DELAYS;
import static dev.grantfree.measure.Measure.Trait.NEEDS_DELIVERY_TIME;
import static dev.grantfree.measure.Measure.Trait.NEEDS_PREAMBLES;
import static dev.grantfree.measure.Measure.Trait.NEEDS_RECOVERY;
import static dev.grantfree.measure.Measure.Trait.STUDIES_ONLY;
import static dev.grantfree.measure.Measure.Unit.COUNT;
import static dev.grantfree.measure.Measure.Unit.DECIBELS;
import static dev.grantfree.measure.Measure.Unit.MILLISECONDS;
import static dev.grantfree.measure.Measure.Unit.PER_SLOT;
import static dev.grantfree.measure.Measure.Unit.SHARE;

import dev.grantfree.core.Registry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The one list that summaries, meters, pages, {@code expect} and studies take measures from. */
public final class Measures {
  /** Doubles resolve no smaller error, and it keeps an exact recovery's NMSE finite. */
  public static final double LEAST_ERROR = 1e-32;

  public static final Measure ON_TIME =
      Measure.of("on-time", "On time", "of slots", SHARE)
          .overSlots(
              slot -> slot.result().outcome() == Outcome.ON_TIME ? hasDeadline(slot) : 0,
              Measures::hasDeadline)
          .with(NEEDS_RECOVERY, CELLS_ONLY, HIGHER_IS_BETTER);
  public static final Measure DELIVERED =
      Measure.of("delivered", "Delivered", "of all packets", SHARE)
          .overSlots(slot -> slot.packets().delivered(), slot -> slot.packets().generated())
          .with(CELLS_ONLY, HIGHER_IS_BETTER);
  public static final Measure DELIVERED_WITHIN =
      Measure.of("delivered-within", "Delivered in time", "of all packets", SHARE)
          .overSlots(
              slot -> slot.packets().inTime(),
              slot -> slot.packets().allowedNanos() > 0 ? slot.packets().generated() : 0)
          .with(NEEDS_DELIVERY_TIME, CELLS_ONLY, HIGHER_IS_BETTER);

  public static final Measure NMSE_DB =
      Measure.of("nmse-db", "NMSE", "of the channels", DECIBELS)
          .overRecoveredSlots(Measures::error, SlotScore::signalEnergy)
          .with(NEEDS_RECOVERY);
  public static final Measure LATENCY_P99_MS =
      Measure.of("latency-p99-ms", "Latency, p99", "of slots", MILLISECONDS)
          .quantile(0.99, Measures::latency)
          .countingLost(slot -> slot.lost() ? 1 : 0, "lost slots as never answered")
          .with(NEEDS_RECOVERY, CELLS_ONLY);
  public static final Measure LATENCY_MS =
      Measure.of("latency-ms", "Mean latency", "of slots", MILLISECONDS)
          .overSlots(
              slot -> recovered(slot) * slot.result().timing().latencyNanos() / 1e6,
              Measures::recovered)
          .with(CELLS_ONLY, STUDIES_ONLY, DETAIL);
  public static final Measure ACCESS_DELAY_P99_MS =
      Measure.of("access-delay-p99-ms", "Access delay, p99", "of packets", MILLISECONDS)
          .quantile(0.99, Measures::accessDelays)
          .countingLost(slot -> slot.packets().abandoned(), "abandoned packets as never delivered")
          .with(CELLS_ONLY);

  public static final Measure ACCESS_DELAY_MS =
      Measure.of("access-delay-ms", "Mean access delay", "of packets", MILLISECONDS)
          .overSlots(
              slot ->
                  slot.packets().delays().stream()
                      .mapToDouble(group -> group.nanos() / 1e6 * group.packets())
                      .sum(),
              slot -> slot.packets().delivered())
          .with(CELLS_ONLY, STUDIES_ONLY, DETAIL);

  /**
   * The time since a device's newest delivered packet came, averaged over time and over the devices
   * that have delivered one.
   */
  public static final Measure AGE_MS =
      Measure.of("age-ms", "Mean age", "of information", MILLISECONDS)
          .overSlots(
              slot -> slot.packets().age().millis(), slot -> slot.packets().age().deviceSlots())
          .with(CELLS_ONLY, DETAIL);

  public static final Measure TRANSMISSIONS =
      Measure.of("transmissions", "Transmissions", "of a delivered packet", COUNT)
          .overSlots(
              slot -> slot.packets().transmissions(),
              slot -> slot.packets().delays().isEmpty() ? 0 : slot.packets().delivered())
          .with(CELLS_ONLY, DETAIL, Measure.Trait.PER_PACKET);

  public static final Measure MISSED_AT_FALSE_ALARM =
      Measure.of("missed-at-false-alarm", "Missed at the rate asked", "of senders", SHARE)
          .fromScores(MissedAtFalseAlarm::of)
          .with(STUDIES_ONLY);
  public static final Measure MISSED_DETECTION =
      Measure.of("missed-detection", "Missed", "of senders", SHARE)
          .overRecoveredSlots(score -> score.missed().length, SlotScore::senders)
          .countingLost(Measures::sendersIfLost, "senders in lost slots as missed")
          .with(NEEDS_RECOVERY);
  public static final Measure FALSE_ALARM =
      Measure.of("false-alarm", "False alarms", "of silent devices", SHARE)
          .overRecoveredSlots(score -> score.falseAlarms().length, SlotScore::silent)
          .with(NEEDS_RECOVERY);

  public static final Measure WRONG_DELAY =
      Measure.of("wrong-delay", "Wrong delay", "of senders", SHARE)
          .overRecoveredSlots(
              score -> score.wrongDelays() == null ? 0 : score.wrongDelays().length,
              score -> score.wrongDelays() == null ? 0 : score.senders())
          .with(NEEDS_RECOVERY, NEEDS_DELAYS);

  public static final Measure PACKET_ERROR =
      Measure.of("packet-error", "Packet errors", "of packets sent", SHARE)
          .overRecoveredSlots(
              score -> score.data() == null ? 0 : score.lost().length,
              score -> score.data() == null ? 0 : score.data().packets())
          .countingLost(Measures::sendersIfLost, "packets in lost slots as errors")
          .with(NEEDS_RECOVERY, NEEDS_DATA);

  public static final Measure BIT_ERROR =
      Measure.of("bit-error", "Bit errors", "of bits sent", SHARE)
          .overRecoveredSlots(
              score -> score.data() == null ? 0 : score.data().wrongBits(),
              score -> score.data() == null ? 0 : (double) score.data().bits())
          .with(NEEDS_RECOVERY, NEEDS_DATA);

  /** The collision probability of 3GPP TR 37.868. */
  public static final Measure COLLISIONS =
      Measure.of("collisions", "Collisions", "of all preambles", SHARE)
          .overSlots(
              slot ->
                  slot.result().contention() == null ? 0 : slot.result().contention().collisions(),
              slot ->
                  slot.result().contention() == null ? 0 : slot.result().contention().preambles())
          .with(NEEDS_PREAMBLES, CELLS_ONLY);

  public static final Measure UNANSWERED =
      Measure.of("unanswered", "Unanswered", "of preambles sent", SHARE)
          .overSlots(
              slot ->
                  slot.result().contention() == null
                      ? 0
                      : slot.senders().length - slot.packets().delivered(),
              slot -> slot.result().contention() == null ? 0 : slot.senders().length)
          .with(NEEDS_PREAMBLES, CELLS_ONLY);

  /**
   * The mean over waiting devices, not over slots. Each device that sent with the chance p stands
   * for 1/p that waited.
   */
  public static final Measure SEND_CHANCE =
      Measure.of("send-chance", "Send chance", "of waiting devices", SHARE)
          .overSlots(
              slot -> slot.sendChance().orElse(0) > 0 ? slot.senders().length : 0,
              slot ->
                  slot.sendChance().orElse(0) > 0
                      ? slot.senders().length / slot.sendChance().getAsDouble()
                      : 0)
          .with(NEEDS_BARRING, CELLS_ONLY, HIGHER_IS_BETTER);

  public static final Measure EQUAL_ERROR =
      Measure.of("equal-error", "Equal error rate", "", SHARE)
          .fromScores((batches, falseAlarm) -> EqualError.of(batches))
          .with(STUDIES_ONLY, DETAIL);

  public static final Measure TOP_K_MISSED =
      Measure.of("top-k-missed", "Top-K missed", "of senders", SHARE)
          .overRecoveredSlots(
              score -> Double.isNaN(score.topKMissed()) ? 0 : score.topKMissed(),
              score -> Double.isNaN(score.topKMissed()) ? 0 : score.senders())
          .with(INDEPENDENT_SLOTS_ONLY, STUDIES_ONLY, DETAIL);

  public static final Measure MULTIPLY_ADDS =
      Measure.of("multiply-adds", "Multiply-adds per slot", "", COUNT)
          .overRecoveredSlots(score -> (double) score.work(), score -> 1)
          .with(INDEPENDENT_SLOTS_ONLY);

  /** It has no formula, as a study's timing trials take it by themselves. */
  public static final Measure TIME_MS =
      Measure.of("time-ms", "Time per slot", "", MILLISECONDS).with(INDEPENDENT_SLOTS_ONLY);

  public static final Measure BLOWN_UP =
      Measure.of("blown-up", "Redone or failed", "of slots", SHARE)
          .overRecoveredSlots(score -> score.blownUp() ? 1 : 0, score -> 1)
          .with(INDEPENDENT_SLOTS_ONLY, DETAIL);
  public static final Measure OFFERED_PER_SLOT =
      Measure.of("offered-per-slot", "New packets per slot", "", PER_SLOT)
          .overSlots(slot -> slot.packets().generated(), slot -> 1)
          .with(CELLS_ONLY, STUDIES_ONLY, DETAIL);
  public static final Measure DELIVERED_PER_SLOT =
      Measure.of("delivered-per-slot", "Delivered packets per slot", "", PER_SLOT)
          .overSlots(slot -> slot.packets().delivered(), slot -> 1)
          .with(CELLS_ONLY, STUDIES_ONLY, DETAIL);

  /** Not on the list: trials store it, so that a report knows which costs it must not believe. */
  public static final Measure UNKNOWN_WORK =
      Measure.of("unknown-work", "Unknown work", "of slots", SHARE)
          .overRecoveredSlots(score -> score.workIsKnown() ? 0 : 1, score -> 1);

  /** In the order of tables and files. */
  public static final Registry<Measure> ALL =
      Registry.of(
          Measure::name,
          ON_TIME,
          DELIVERED,
          DELIVERED_WITHIN,
          NMSE_DB,
          LATENCY_P99_MS,
          LATENCY_MS,
          ACCESS_DELAY_P99_MS,
          ACCESS_DELAY_MS,
          MISSED_AT_FALSE_ALARM,
          MISSED_DETECTION,
          FALSE_ALARM,
          WRONG_DELAY,
          PACKET_ERROR,
          BIT_ERROR,
          EQUAL_ERROR,
          TOP_K_MISSED,
          COLLISIONS,
          UNANSWERED,
          SEND_CHANCE,
          AGE_MS,
          TRANSMISSIONS,
          MULTIPLY_ADDS,
          TIME_MS,
          BLOWN_UP,
          OFFERED_PER_SLOT,
          DELIVERED_PER_SLOT);

  /** A class's packets are judged by its own deadline. */
  private static final Measure IN_TIME =
      new Measure(
          "in-time",
          "In time",
          "of all packets",
          SHARE,
          DELIVERED_WITHIN.formula(),
          DELIVERED_WITHIN.traits(),
          null);

  /** Kept, as measures are equal only if they are the same object. */
  private static final Map<String, List<Measure>> OF_CLASSES = new ConcurrentHashMap<>();

  private Measures() {}

  /** Those that each traffic class has of its own. */
  public static List<Measure> ofClass(String name) {
    return OF_CLASSES.computeIfAbsent(
        name,
        any ->
            Stream.of(
                    DELIVERED, IN_TIME, ACCESS_DELAY_P99_MS, ACCESS_DELAY_MS, AGE_MS, TRANSMISSIONS)
                .map(measure -> measure.ofClass(name))
                .toList());
  }

  /** A measure on the list, or one of a class. */
  public static Optional<Measure> find(String name) {
    return name.contains("/")
        ? ofClass(name.substring(0, name.indexOf('/'))).stream()
            .filter(measure -> measure.name().equals(name))
            .findFirst()
        : ALL.find(name);
  }

  /** With those of these traffic classes. */
  public static List<Measure> ofRuns(List<String> classes) {
    return ofCells(classes).stream().filter(measure -> !measure.is(STUDIES_ONLY)).toList();
  }

  public static List<Measure> ofCells(List<String> classes) {
    return Stream.concat(
            ALL.all().stream(), classes.stream().flatMap(name -> ofClass(name).stream()))
        .filter(measure -> !measure.is(INDEPENDENT_SLOTS_ONLY))
        .toList();
  }

  public static List<Measure> ofRuns() {
    return ofRuns(List.of());
  }

  public static List<Measure> ofIndependentSlots() {
    return ALL.all().stream().filter(measure -> !measure.is(CELLS_ONLY)).toList();
  }

  private static double error(SlotScore score) {
    return Math.max(score.errorEnergy(), LEAST_ERROR * score.signalEnergy());
  }

  private static double hasDeadline(SlotRecord slot) {
    return slot.result().needsRecovery() ? 1 : 0;
  }

  private static double recovered(SlotRecord slot) {
    return slot.score() == null ? 0 : 1;
  }

  private static void latency(SlotRecord slot, Measure.Durations durations) {
    if (slot.score() != null) {
      durations.add(Math.max(0, slot.result().timing().latencyNanos()), 1);
    }
  }

  private static void accessDelays(SlotRecord slot, Measure.Durations durations) {
    for (SlotRecord.Delay group : slot.packets().delays()) {
      durations.add(group.nanos(), group.packets());
    }
  }

  private static double sendersIfLost(SlotRecord slot) {
    return slot.lost() ? slot.senders().length : 0;
  }
}
