package dev.grantfree.adapt.controller;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.core.Text;
import dev.grantfree.link.Validation;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.PhaseTransition;
import dev.grantfree.receiver.covariance.Covariance;
import dev.grantfree.scenario.ClockKind;
import dev.grantfree.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Warns before the first slot if validation shows that the receiver will not cope. */
public final class OverloadWarnings {
  /** The advice for a detector whose work is not known. */
  public static final String STATE_THE_WORK =
      "state its multiply-adds with receiver.script.work (in Java, Detection.withWork)";

  private static final double TOO_MANY_MISSED = 0.2;
  private static final int MANY_ANTENNAS = 8;

  private OverloadWarnings() {}

  /** {@code available} is the workers' time for each slot, and {@code remedy} a way to get more. */
  public static List<String> of(
      Scenario scenario, Catalogue catalogue, CostModel costs, long available, String remedy) {
    long cheapest = cheapestNanos(catalogue, costs);
    long budget = scenario.budgetAt(0).toNanos();
    List<String> warnings = new ArrayList<>();
    overload(scenario, catalogue).or(() -> lossyData(catalogue)).ifPresent(warnings::add);
    String time = Text.format("the cheapest configuration takes about %.3g ms, ", cheapest / 1e6);
    if (cheapest > budget) {
      warnings.add(
          time
              + Text.format("so few slots will meet the receiver.budget of %.3g ms", budget / 1e6));
    }
    if (cheapest > available) {
      warnings.add(
          time
              + Text.format(
                  "and the workers have %.3g ms for each slot, so they will fall behind; lengthen slot or %s",
                  available / 1e6, remedy));
    }
    if (scenario.clock() == ClockKind.VIRTUAL
        && !catalogue.entries().stream()
            .flatMap(entry -> entry.profile().levels().stream())
            .allMatch(Validation::workIsKnown)) {
      warnings.add(
          "the detector's work is not known, so the virtual clock charges it one product with the pilots; "
              + STATE_THE_WORK
              + ", or measure its latency with clock = real-time");
    }
    return warnings;
  }

  private static Optional<String> overload(Scenario scenario, Catalogue catalogue) {
    Dimensions dimensions = catalogue.belief().dimensions();
    double activity =
        scenario.traffic().changes().stream()
            .mapToDouble(change -> scenario.conditionsAt(change.atSlot()).activity())
            .reduce(scenario.conditions().activity(), Math::max);
    double senders = activity * dimensions.devices();
    int level = catalogue.loads().nearest(senders);
    double missed =
        catalogue.entries().stream()
            .mapToDouble(entry -> entry.profile().at(level).missed())
            .min()
            .orElseThrow();
    if (missed <= TOO_MANY_MISSED) {
      return Optional.empty();
    }
    String algorithm = scenario.receiver().algorithm();
    boolean crowded = senders > PhaseTransition.senders(dimensions) / 2;
    String advice =
        crowded
                && dimensions.antennas() >= MANY_ANTENNAS
                && !algorithm.equals(Covariance.FACTORY.name())
            ? "try receiver.algorithm = covariance"
            : crowded
                ? "lower the activity or lengthen the pilots"
                : "try less noise, longer pilots or more layers";
    return Optional.of(
        Text.format(
            "a load of %s a slot on %d pilot symbols is beyond what %s can recover here: in validation it missed %.0f%% at best; %s",
            senders < 1.5 ? "1 sender" : Math.round(senders) + " senders",
            dimensions.pilotLength(),
            algorithm,
            100 * missed,
            advice));
  }

  private static Optional<String> lossyData(Catalogue catalogue) {
    int usual = catalogue.loads().usual();
    double lost =
        catalogue.entries().stream()
            .map(entry -> entry.profile().at(usual))
            .mapToDouble(validation -> validation.lost() - validation.missed())
            .min()
            .orElseThrow();
    return lost <= TOO_MANY_MISSED
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "with %.0f senders a slot, %.0f%% of the packets were detected but not decoded in validation; raise cell.antennas or data.spreading, or send fewer bits a symbol",
                catalogue.loads().at(usual), 100 * lost));
  }

  private static long cheapestNanos(Catalogue catalogue, CostModel costs) {
    double senders = catalogue.loads().at(catalogue.loads().usual());
    return catalogue.entries().stream()
        .mapToLong(entry -> costs.serviceNanos(entry, senders))
        .min()
        .orElseThrow();
  }
}
