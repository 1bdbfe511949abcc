package dev.grantfree.scenario;

import dev.grantfree.core.Rng;
import dev.grantfree.core.Text;
import dev.grantfree.io.log.TimeSpans;
import dev.grantfree.io.log.UplinkLog;
import dev.grantfree.traffic.ActivityProfile;
import dev.grantfree.traffic.Alarms;
import dev.grantfree.traffic.Burst;
import dev.grantfree.traffic.FixedCount;
import dev.grantfree.traffic.PeriodicReports;
import dev.grantfree.traffic.RandomTraffic;
import dev.grantfree.traffic.Replay;
import dev.grantfree.traffic.Timetable;
import dev.grantfree.traffic.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Makes the traffic that a scenario describes. */
public final class TrafficFactory {
  // Silence costs nothing, so a slowed replay could outrun a clock that counts nanoseconds.
  private static final Duration LONGEST_REPLAY = Duration.ofDays(200 * 365);

  private TrafficFactory() {}

  /**
   * The traffic of a run; {@link Traffic#forCell} gives each cell's. This reads the log, if there
   * is one, and tells {@code notes} line by line what it understood.
   */
  public static Traffic create(Scenario scenario, Consumer<String> notes) {
    return create(scenario, scenario.classes().all(), notes);
  }

  private static Traffic create(
      Scenario scenario, List<TrafficClass> classes, Consumer<String> notes) {
    TrafficClass first = classes.get(0);
    Traffic own =
        Traffic.of(
            Rng.split(scenario.seed(), "traffic" + first.name()),
            randomTraffic(first.traffic(), first.devices()),
            timetable(scenario, first, notes),
            alarms(scenario, first.traffic().alarms()));
    return classes.size() == 1
        ? own
        : own.followedBy(
            first.devices(), create(scenario, classes.subList(1, classes.size()), notes));
  }

  private static RandomTraffic randomTraffic(TrafficSettings traffic, int devices) {
    boolean followsActivity = traffic.model().followsActivity();
    ActivityProfile profile = ActivityProfile.constant(followsActivity ? traffic.activity() : 0);
    for (ScheduledChange change : traffic.changes()) {
      if (change.activity().isPresent()) {
        profile = profile.with(change.atSlot(), change.activity().getAsDouble());
      }
    }
    if (traffic.fixedCount()) {
      return new FixedCount(profile, devices);
    }
    RandomTraffic even =
        traffic.model() == TrafficKind.MARKOV
            ? new RandomTraffic.Markov(profile, traffic.markovOnSlots())
            : new RandomTraffic.Bernoulli(profile);
    return traffic.busy().filter(any -> followsActivity).map(even::with).orElse(even);
  }

  private static Timetable timetable(Scenario scenario, TrafficClass own, Consumer<String> notes) {
    TrafficSettings traffic = own.traffic();

    long burstStart = traffic.burst().atSlot();
    double burstSlots = slots(traffic.burst().duration(), scenario);
    return switch (traffic.model()) {
      case BERNOULLI, MARKOV -> Timetable.EMPTY;
      case UNIFORM_BURST -> new Burst(Burst.Shape.UNIFORM, burstStart, burstSlots);
      case BETA_BURST -> new Burst(Burst.Shape.BETA, burstStart, burstSlots);
      case PERIODIC -> periodic(scenario, own);
      case TRACE -> replay(scenario, own, notes);
    };
  }

  private static Timetable replay(Scenario scenario, TrafficClass own, Consumer<String> notes) {
    TraceSettings trace = own.traffic().trace();
    UplinkLog log = UplinkLog.read(trace.file().orElseThrow(), trace.reading());
    log.notes().forEach(notes);
    int devices = own.devices();
    long senders = (long) log.times().size() * trace.copies();
    if (senders > devices && !trace.fold()) {
      String copies = trace.copies() > 1 ? " in its " + trace.copies() + " copies" : "";
      throw scenario.problem(
          own.name().isEmpty() ? "cell.devices" : own.key("devices"),
          "is "
              + devices
              + ", but the log has "
              + senders
              + " devices"
              + copies
              + "; raise it, or set traffic.trace.fold = on to let them share the cell's devices");
    }
    Replay replay =
        new Replay(log, trace.speedUp() * scenario.slot().toNanos(), trace.copies(), devices);
    double slots = replay.lastSlot().orElseThrow() + 1.0;
    if (slots <= 0 || slots > LONGEST_REPLAY.dividedBy(scenario.slot())) {
      throw scenario.problem(
          own.key("trace.speed-up"), "is too low: the replay would last more than 200 years");
    }
    notes.accept(
        Text.format(
            "The replay takes %,.0f slots (%s) and puts %,d senders on %,d devices.",
            slots,
            TimeSpans.describe(slots * scenario.slot().toNanos() / 1e9),
            senders,
            Math.min(senders, devices)));
    return replay;
  }

  private static Timetable periodic(Scenario scenario, TrafficClass own) {
    List<PeriodicReports.Group> groups = new ArrayList<>();
    for (TrafficSettings.ReportClass reports : own.traffic().reportClasses()) {
      double periodSlots = reports.periodSeconds() * 1e9 / scenario.slot().toNanos();
      if (periodSlots < 1) {
        throw scenario.problem(
            own.key("periodic.classes"),
            "has a period that is shorter than a slot after the speed-up");
      }
      groups.add(new PeriodicReports.Group(periodSlots, reports.share()));
    }
    return new PeriodicReports(groups);
  }

  private static Alarms alarms(Scenario scenario, TrafficSettings.AlarmSettings alarms) {
    long everySlots =
        alarms.every().map(every -> (long) Math.ceil(slots(every, scenario))).orElse(0L);
    return new Alarms(
        alarms.atSlots(), everySlots, alarms.share(), slots(alarms.spread(), scenario));
  }

  private static double slots(Duration time, Scenario scenario) {
    return (double) time.toNanos() / scenario.slot().toNanos();
  }
}
