package dev.grantfree.receiver;

import dev.grantfree.receiver.unfolded.Model;
import java.util.List;
import java.util.Set;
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
    Preparer preparer)
    implements DetectorFactory {

  /** Does any tuning, and returns what makes a recovery for each thread. */
  @FunctionalInterface
  public interface Preparer {
    Supplier<Recovery> prepare(Configuration asked, ReceiverBelief belief, Progress progress);
  }

  public static Baseline of(
      String name,
      Set<String> settings,
      List<Integer> iterations,
      Preparer preparer,
      Prior... priors) {
    return new Baseline(name, settings, iterations, false, Set.of(priors), preparer);
  }

  @Override
  public Set<Prior> priors(Configuration configuration) {
    return priors;
  }

  @Override
  public List<Configuration> candidates(Pins pins, CellOutline cell) {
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
  public TrainedDetector prepare(
      Configuration configuration, ReceiverBelief belief, Progress progress) {
    return new TrainedDetector(belief, null, preparer.prepare(configuration, belief, progress));
  }
}
