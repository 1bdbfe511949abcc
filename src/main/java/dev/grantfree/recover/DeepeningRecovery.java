package dev.grantfree.recover;

import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.recover.Solver.Input;
import dev.grantfree.recover.fitting.Fit;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Spends the layers and refit rounds that each observation needs. All go through the first
 * configuration. Those left unexplained go on to a deeper one, worst first, for as long as it finds
 * clearly better fits; where noise is all that is left, it does not.
 */
final class DeepeningRecovery {
  /** The worst fits that a deeper configuration tries first; twice as many follow each success. */
  private static final int FIRST_RETRIED = 64;

  private static final int LEVELS = 3;
  private static final int MORE_LAYERS = 4;
  private static final int MORE_ROUNDS = 3;

  /** The nats by which a fit's description must be shorter to replace another. */
  private static final double CLEARLY_BETTER = 8;

  /** A fit may be wrong if it leaves this multiple of the usual noise, or share of Y. */
  private static final double UNUSUAL_NOISE = 4;

  private static final double UNUSUAL_SHARE = 0.03;

  /** The share of the recoverable activity that layers are trained for at most. */
  private static final double HIGHEST_LOAD = 0.85;

  /** The noise, over all senders' power, that layers are trained for to redo wrong fits. */
  private static final double RESCUE_NOISE = 1e-4;

  private final List<ScaledSystem> systems;
  private final SignalModel model;
  private final Batches batches;
  private final Scenario scenario;
  private final ReceiverBuilder builder;
  private final Consumer<String> notices;
  private final List<Fit> fits = new ArrayList<>();

  DeepeningRecovery(
      List<ScaledSystem> systems, Batches batches, Scenario scenario, Consumer<String> notices) {
    this.systems = systems;
    this.model = systems.get(0).model();
    this.batches = batches;
    this.scenario = scenario;
    this.builder = scenario.receiverBuilder();
    this.notices = notices;
  }

  List<Fit> run(Conditions conditions) {
    List<Configuration> levels = levels();
    ScaledSystem best = systems.get(0);
    fits.addAll(batches.solve(batches.all(), prepare(best, levels.get(0), conditions)));
    for (ScaledSystem other : systems.subList(1, systems.size())) {
      List<Integer> open = unexplained();
      if (!open.isEmpty()) {
        deepen(open, prepare(other, levels.get(0), conditions));
      }
    }
    for (Configuration configuration : levels.subList(1, levels.size())) {
      List<Integer> open = unexplained();
      if (open.isEmpty()) {
        break;
      }
      boolean suspect = open.stream().anyMatch(i -> mayBeWrong(fits.get(i), conditions));
      Conditions expected =
          suspect && configuration.learns() ? atHighestLoad(conditions) : conditions;
      if (!deepen(open, prepare(best, configuration, expected)) && !suspect) {
        break;
      }
    }
    return fits;
  }

  /** The most thorough configuration, then with ever more layers and rounds unless pinned. */
  private List<Configuration> levels() {
    List<Configuration> candidates =
        builder.candidates(systems.get(0).outline(scenario.conditions()));
    boolean layersFree =
        candidates.stream().map(one -> one.choice().effort()).distinct().count() > 1;
    boolean roundsFree = DetectorFactory.refitRounds(scenario.detectorSettings()).isEmpty();
    return Stream.iterate(
            candidates.get(candidates.size() - 1),
            last -> last.scaled(layersFree ? MORE_LAYERS : 1, roundsFree ? MORE_ROUNDS : 1))
        .limit(LEVELS)
        .distinct()
        .toList();
  }

  private boolean mayBeWrong(Fit fit, Conditions conditions) {
    return fit.noiseVariance(model) > UNUSUAL_NOISE * conditions.noiseVariance()
        || fit.residual() > UNUSUAL_SHARE * fit.energy()
        || !fit.determined(model);
  }

  /** Senders that a fit has missed look like noise, so expect more senders and less noise. */
  private Conditions atHighestLoad(Conditions conditions) {
    double activity =
        Math.max(conditions.activity(), HIGHEST_LOAD * DataSurvey.recoverableActivity(model));
    double power = activity * model.devices() * conditions.signalPower();
    return new Conditions(
        activity,
        conditions.signalPower(),
        Math.min(conditions.noiseVariance(), RESCUE_NOISE * power));
  }

  private List<Integer> unexplained() {
    Comparator<Integer> byNoise = Comparator.comparingDouble(i -> fits.get(i).noiseVariance(model));
    return batches.all().stream()
        .filter(i -> fits.get(i).hasSignal() && !fits.get(i).exact(model))
        .sorted(byNoise.reversed())
        .toList();
  }

  /** Returns whether any fit became clearly better. */
  private boolean deepen(List<Integer> open, Function<List<Input>, List<Fit>> solver) {
    int first = 0;
    for (int size = FIRST_RETRIED; first < open.size(); first += size, size *= 2) {
      List<Integer> indices = open.subList(first, Math.min(first + size, open.size()));
      if (!keepBetter(indices, batches.solve(indices, solver))) {
        break;
      }
    }
    return first > 0;
  }

  private boolean keepBetter(List<Integer> indices, List<Fit> candidates) {
    boolean any = false;
    for (int k = 0; k < indices.size(); k++) {
      Fit candidate = candidates.get(k);
      double saved =
          fits.get(indices.get(k)).descriptionLength(model) - candidate.descriptionLength(model);
      if (saved > CLEARLY_BETTER || candidate.exact(model)) {
        any = true;
        fits.set(indices.get(k), candidate);
      }
    }
    return any;
  }

  private Function<List<Input>, List<Fit>> prepare(
      ScaledSystem system, Configuration configuration, Conditions conditions) {
    int count = fits.isEmpty() ? batches.count() : unexplained().size();
    notices.accept(
        String.format(
            "%s%s: %s to explain",
            configuration.choice().describe(),
            system.whitener().isPresent() ? ", whitened" : "",
            count));
    // Failed fits overstate the activity, and layers trained on too many senders shrink too much.

    boolean capped = configuration.learns() && !scenario.isGiven("traffic.activity");
    double most = capped ? HIGHEST_LOAD * DataSurvey.recoverableActivity(model) : 1;
    Conditions trainable = conditions.withActivity(Math.min(conditions.activity(), most));
    Solver solver = new Solver(system, trainable, scenario, Solver.of(builder, configuration));
    return solver.scaleFree() && solver.parameters().orElseThrow().refitRounds() > 0
        ? inputs -> ResidualCorrection.solve(solver, inputs)
        : solver::solve;
  }
}
