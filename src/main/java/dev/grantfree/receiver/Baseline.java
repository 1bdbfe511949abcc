package dev.grantfree.receiver;

import dev.grantfree.io.config.Section;
import java.util.List;
import java.util.OptionalInt;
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
    Supplier<Recovery> prepare(
        BaselineConfiguration asked, ReceiverBelief belief, Progress progress);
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
  public List<Configuration> candidates(Section scenario, CellOutline cell) {
    OptionalInt fixed =
        settings.contains(LAYERS) ? DetectorFactory.layers(scenario) : OptionalInt.empty();
    int rounds =
        settings.contains(REFIT)
            ? DetectorFactory.refitRounds(scenario).orElse(DEFAULT_REFIT_ROUNDS)
            : 0;
    return (fixed.isPresent() ? List.of(fixed.getAsInt()) : iterations)
        .stream()
            .<Configuration>map(count -> new BaselineConfiguration(this, count, rounds))
            .toList();
  }
}
