package dev.grantfree.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValueFactory;
import dev.grantfree.io.config.Section;
import dev.grantfree.measure.Measure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * A cell's devices by class, in the order of the classes' names. Without {@code traffic.classes}
 * there is one, with no name.
 */
public record TrafficClasses(List<TrafficClass> all) {
  static final String KEY = "traffic.classes";

  private static final int MOST = 32;
  private static final int MOST_DEVICES = 10_000_000;
  private static final List<String> OWN_KEYS = List.of("devices", "deadline", "repetitions");

  // The peak of the Beta(3, 4) density.
  private static final double BETA_PEAK = 2.07;

  public boolean named() {
    return !all.get(0).name().isEmpty();
  }

  /** Empty without {@code traffic.classes}. */
  public List<String> names() {
    return named() ? all.stream().map(TrafficClass::name).toList() : List.of();
  }

  public int indexOf(int device) {
    int index = 0;
    while (device >= all.get(index).end()) {
      index++;
    }
    return index;
  }

  public TrafficClass of(int device) {
    return all.get(indexOf(device));
  }

  /** The mean over all devices. */
  double mean(ToDoubleFunction<TrafficClass> value) {
    return all.size() == 1
        ? value.applyAsDouble(all.get(0))
        : all.stream().mapToDouble(one -> value.applyAsDouble(one) * one.devices()).sum()
            / all.get(all.size() - 1).end();
  }

  /** Whether an activity sets the rate of all their packets, alarms aside. */
  public boolean followActivity() {
    return !any(own -> !own.model().followsActivity());
  }

  public boolean any(Predicate<TrafficSettings> test) {
    return all.stream().map(TrafficClass::traffic).anyMatch(test);
  }

  /** The classes' devices together; empty without {@code traffic.classes}. */
  static OptionalInt devices(Section root) {
    long sum = names(root).stream().mapToLong(name -> devices(root, name)).sum();
    if (sum > MOST_DEVICES) {
      throw root.problem(KEY, "have " + sum + " devices, but the limit is " + MOST_DEVICES);
    }
    return sum == 0 ? OptionalInt.empty() : OptionalInt.of((int) sum);
  }

  /** A class takes what it leaves out from {@code traffic}, {@code access} and {@code expect}. */
  static TrafficClasses read(Section root, Config given, int devices, Optional<Duration> deadline) {
    int repetitions = repetitions(root.section("access"));
    TrafficClass whole =
        new TrafficClass(
            "",
            0,
            devices,
            TrafficSettings.read(root.section("traffic"), devices),
            deadline,
            repetitions);
    List<TrafficClass> classes = new ArrayList<>();
    for (String name : names(root)) {
      Section own = root.section(KEY + "." + name);
      refuseCellWideChanges(own);
      int count = devices(root, name);
      TrafficSettings traffic =
          TrafficSettings.read(own.withFallback(root.section("traffic")), count);
      boolean stated = own.has("activity") || UnusedSettings.isChanged(given, "traffic.activity");
      classes.add(
          new TrafficClass(
              name,
              classes.isEmpty() ? 0 : classes.get(classes.size() - 1).end(),
              count,
              stated
                  ? traffic
                  : traffic.withActivity(impliedActivity(traffic, root.duration("slot"))),
              own.optional("deadline", own::duration).or(() -> deadline),
              own.has("repetitions") ? repetitions(own) : repetitions));
    }
    return new TrafficClasses(classes.isEmpty() ? List.of(whole) : List.copyOf(classes));
  }

  /** The keys that a class may have, each with a value of its kind. */
  static ConfigObject knownKeys() {
    ConfigObject keys = Defaults.all().getObject("traffic").withoutKey("classes");
    for (String key : OWN_KEYS) {
      keys = keys.withValue(key, ConfigValueFactory.fromAnyRef(1));
    }
    return keys;
  }

  static List<String> names(Section root) {
    List<String> names =
        root.has(KEY) ? List.copyOf(root.section(KEY).values().keySet()) : List.of();
    for (String name : names) {
      if (!name.matches(Measure.CLASS_NAME)) {
        throw root.problem(
            KEY,
            "has the name \""
                + name
                + "\"; a name is a letter and then up to 39 letters, digits, - or _, all in ASCII");
      }
    }
    if (names.size() > MOST) {
      throw root.problem(KEY, "are " + names.size() + ", but the limit is " + MOST);
    }
    return names;
  }

  private static int devices(Section root, String name) {
    return root.section(KEY + "." + name).integer("devices", 1, MOST_DEVICES);
  }

  private static int repetitions(Section block) {
    return block.integer("repetitions", 1, 1000);
  }

  private static void refuseCellWideChanges(Section own) {
    for (Section change : own.has("changes") ? own.sections("changes") : List.<Section>of()) {
      for (String key : ScheduledChange.OF_WHOLE_CELL) {
        if (change.has(key)) {
          throw change.problem(key, "is the whole cell's, so it belongs in traffic.changes");
        }
      }
    }
  }

  /** The load that a timetable gives, and for a burst that at its peak. */
  private static double impliedActivity(TrafficSettings traffic, Duration slot) {
    double seconds = slot.toNanos() / 1e9;
    double ofBurst = 1e9 * seconds / traffic.burst().duration().toNanos();
    return Math.min(
        1,
        switch (traffic.model()) {
          case BERNOULLI, MARKOV, TRACE -> traffic.activity();
          case UNIFORM_BURST -> ofBurst;
          case BETA_BURST -> BETA_PEAK * ofBurst;
          case PERIODIC ->
              traffic.reportClasses().stream()
                  .mapToDouble(one -> one.share() * seconds / one.periodSeconds())
                  .sum();
        });
  }
}
