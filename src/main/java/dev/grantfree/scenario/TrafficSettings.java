package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.traffic.BusyDevices;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The {@code traffic} block. {@link TrafficFactory} turns it into arrivals.
 *
 * @param activity as stated, or {@code senders} over the devices
 * @param fixedCount whether each slot has exactly the mean number of new packets
 * @param backoff a retry waits from 1 to this many slots
 * @param changes in order of their slots
 * @param busy empty if all devices are equally active
 */
public record TrafficSettings(
    TrafficKind model,
    double activity,
    boolean fixedCount,
    int retries,
    int backoff,
    int deviceQueue,
    List<ScheduledChange> changes,
    Optional<BusyDevices> busy,
    double markovOnSlots,
    BurstSettings burst,
    List<ReportClass> reportClasses,
    AlarmSettings alarms,
    TraceSettings trace) {
  /** When the one burst of a 3GPP burst model starts, and how long it lasts. */
  public record BurstSettings(long atSlot, Duration duration) {}

  /** A share of the devices that report periodically; the period is after any speed-up. */
  public record ReportClass(double periodSeconds, double share) {}

  /** The {@code traffic.alarms} block. */
  public record AlarmSettings(
      List<Long> atSlots, Optional<Duration> every, double share, Duration spread) {}

  TrafficSettings withActivity(double other) {
    return new TrafficSettings(
        model,
        other,
        fixedCount,
        retries,
        backoff,
        deviceQueue,
        changes,
        busy,
        markovOnSlots,
        burst,
        reportClasses,
        alarms,
        trace);
  }

  static TrafficSettings read(Section traffic, int devices) {
    TrafficKind model = traffic.choice("model", TrafficKind.class);
    double activity = traffic.number("activity", 0, 1);
    Optional<Integer> senders =
        traffic
            .optional("senders", key -> traffic.integer(key, 1, devices))
            .filter(any -> model == TrafficKind.BERNOULLI);
    return new TrafficSettings(
        model,
        senders.map(count -> (double) count / devices).orElse(activity),
        senders.isPresent(),
        traffic.integer("retries", 0, 1000),
        traffic.integer("backoff", 1, 1_000_000),
        traffic.integer("device-queue", 1, 1_000_000),
        traffic.sections("changes").stream()
            .map(ScheduledChange::read)
            .sorted(Comparator.comparingLong(ScheduledChange::atSlot))
            .toList(),
        busy(traffic, devices).filter(any -> senders.isEmpty()),
        traffic.number("markov.on-slots", 1, 1e9),
        burst(traffic.section("burst"), model),
        reportClasses(traffic.section("periodic")),
        alarms(traffic.section("alarms"), model),
        TraceSettings.read(traffic.section("trace"), model));
  }

  private static Optional<BusyDevices> busy(Section traffic, int devices) {
    double share = traffic.number("busy.devices", 0, 1);
    BusyDevices busy =
        new BusyDevices(
            (int) Math.round(share * devices), devices, traffic.number("busy.packets", 0, 1));
    if (share == 0) {
      return Optional.empty();
    }
    if (busy.count() == 0 || busy.count() == devices) {
      throw traffic.problem(
          "busy.devices",
          "makes "
              + busy.count()
              + " of "
              + devices
              + " devices busy; it must be some, but not all");
    }
    if (traffic.number("activity", 0, 1) * Math.max(busy.busyFactor(), busy.quietFactor())
        > 1 + 1e-9) {
      throw traffic.problem(
          "busy.devices",
          "leaves some devices more than one packet a slot; lower traffic.activity, or bring traffic.busy.packets nearer to it");
    }
    return Optional.of(busy);
  }

  private static BurstSettings burst(Section burst, TrafficKind model) {
    Duration standard = Duration.ofSeconds(model == TrafficKind.BETA_BURST ? 10 : 60);
    return new BurstSettings(
        burst.wholeNumber("at-slot", 0, ScheduledChange.LAST_SLOT),
        burst.is("duration", "auto") ? standard : burst.alsoAllowing("auto").duration("duration"));
  }

  private static List<ReportClass> reportClasses(Section periodic) {
    double speedUp = periodic.number("speed-up", 1e-6, 1e12);
    List<ReportClass> classes = new ArrayList<>();
    for (Section entry : periodic.sections("classes")) {
      entry.allowOnly(List.of("period", "share"));
      double seconds = entry.duration("period").toNanos() / 1e9;
      classes.add(new ReportClass(seconds / speedUp, entry.number("share", 0, 1)));
    }
    double total = classes.stream().mapToDouble(ReportClass::share).sum();
    if (Math.abs(total - 1) > 1e-3) {
      throw periodic.problem(
          "classes", "has shares that add up to " + (float) total + ", not to 1");
    }
    return List.copyOf(classes);
  }

  private static AlarmSettings alarms(Section alarms, TrafficKind model) {
    Optional<Duration> every;
    if (alarms.is("every", "auto")) {
      every = model == TrafficKind.MARKOV ? Optional.of(Duration.ofSeconds(10)) : Optional.empty();
    } else if (alarms.is("every", "off")) {
      every = Optional.empty();
    } else {
      every = Optional.of(alarms.alsoAllowing("auto, off").duration("every"));
    }
    return new AlarmSettings(
        alarms.list("at-slots", (list, key) -> list.wholeNumber(key, 0, ScheduledChange.LAST_SLOT)),
        every,
        alarms.number("share", 0.001, 1),
        alarms.duration("spread"));
  }
}
