package dev.grantfree.receiver;

import dev.grantfree.receiver.unfolded.Model;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * An algorithm with no model, whose only settings are its iterations and perhaps a refit.
 *
 * @param iterations the counts that {@code auto} chooses among, rising
 */
public record Baseline(
    String name,
    Set<String> settings,
    List<Integer> iterations,
    boolean needsSenders,
    Set<Prior> priors,
    BiFunction<Configuration, Preparation, Supplier<Recovery>> recoveries)
    implements DetectorFactory {

  public Baseline(
      String name,
      Set<String> settings,
      List<Integer> iterations,
      BiFunction<Configuration, Preparation, Supplier<Recovery>> recoveries) {
    this(name, settings, iterations, false, Set.of(), recoveries);
  }

  public Baseline using(Prior... known) {
    return new Baseline(name, settings, iterations, needsSenders, Set.of(known), recoveries);
  }

  @Override
  public Set<Prior> priors(Configuration configuration) {
    return priors;
  }

  @Override
  public List<Configuration> ladder(Pins pins, CellOutline cell) {
    List<Integer> counts =
        pins.layers().isPresent() && settings.contains(LAYERS)
            ? List.of(pins.layers().getAsInt())
            : iterations;
    int rounds = settings.contains(REFIT) ? pins.refit().orElse(Model.DEFAULT_REFIT_ROUNDS) : 0;
    return counts.stream()
        .map(count -> Configuration.baseline(name, count).withRefitRounds(rounds))
        .toList();
  }

  @Override
  public TrainedDetector prepare(Configuration configuration, Preparation setting) {
    return new TrainedDetector(
        null, recoveries.apply(configuration, setting), other -> prepare(configuration, other));
  }
}
