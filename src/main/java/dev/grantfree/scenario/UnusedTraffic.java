package dev.grantfree.scenario;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds why a setting of {@code traffic} can make no difference to one class. */
final class UnusedTraffic {
  private final Scenario scenario;
  private final String key;
  private Optional<String> reason = Optional.empty();

  private UnusedTraffic(Scenario scenario, String key) {
    this.scenario = scenario;
    this.key = key;
  }

  static Optional<String> reason(Scenario scenario, TrafficSettings traffic, String key) {
    UnusedTraffic rules = new UnusedTraffic(scenario, key);
    rules.check(traffic);
    return rules.reason;
  }

  private void check(TrafficSettings traffic) {
    TrafficKind model = traffic.model();
    when(model != TrafficKind.TRACE, "unless traffic.model = trace", "traffic.trace");
    when(model != TrafficKind.MARKOV, "unless traffic.model = markov", "traffic.markov");
    when(model != TrafficKind.PERIODIC, "unless traffic.model = periodic", "traffic.periodic");
    when(
        model != TrafficKind.UNIFORM_BURST && model != TrafficKind.BETA_BURST,
        "unless traffic.model = uniform-burst or beta-burst",
        "traffic.burst");
    when(!model.followsActivity(), "unless traffic.model = bernoulli or markov", "traffic.busy");
    when(model != TrafficKind.BERNOULLI, "unless traffic.model = bernoulli", "traffic.senders");
    when(traffic.fixedCount(), "with traffic.senders", "traffic.activity", "traffic.busy");
    when(traffic.busy().isEmpty(), "with traffic.busy.devices = 0", "traffic.busy.packets");
    when(traffic.retries() == 0, "with traffic.retries = 0", "traffic.backoff");
    afterTheEnd(
        "traffic.changes", traffic.changes().stream().map(ScheduledChange::atSlot).toList());
    afterTheEnd("traffic.alarms.at-slots", traffic.alarms().atSlots());
    afterTheEnd("traffic.burst.at-slot", List.of(traffic.burst().atSlot()));
    // The dashboard's button sets off alarms too.
    when(
        traffic.alarms().atSlots().isEmpty()
            && traffic.alarms().every().isEmpty()
            && !scenario.dashboard().enabled(),
        "without traffic.alarms.at-slots or traffic.alarms.every",
        "traffic.alarms.share",
        "traffic.alarms.spread");
  }

  private void afterTheEnd(String prefix, List<Long> slots) {
    long last = scenario.slots().orElse(Scenario.UNLIMITED) - 1;
    String late =
        slots.stream()
            .filter(slot -> slot > last)
            .map(String::valueOf)
            .collect(Collectors.joining(", "));
    when(!late.isEmpty(), "at slot " + late + ", as the run's last slot is " + last, prefix);
  }

  private void when(boolean applies, String why, String... prefixes) {
    if (applies && reason.isEmpty() && UnusedSettings.covers(List.of(prefixes), key)) {
      reason = Optional.of(why);
    }
  }
}
