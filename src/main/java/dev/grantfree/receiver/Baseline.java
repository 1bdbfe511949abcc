package dev.grantfree.receiver;

import dev.grantfree.io.config.Section;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.collections4.ListUtils;

/**
 * An algorithm with no model, whose only settings are its iterations and perhaps a refit.
 *
 * @param iterations the counts that {@code auto} chooses among, rising
 * @param refitted further counts for {@code auto}. If there are any, only these get a refit unless
 *     the user gives its rounds.
 */
public record Baseline(
    String name,
    Set<String> settings,
    List<Integer> iterations,
    List<Integer> refitted,
    boolean needsSenders,
    Set<Prior> priors,
    Function<CellOutline, Optional<String>> limitations,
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
    return new Baseline(
        name,
        settings,
        iterations,
        List.of(),
        false,
        Set.of(priors),
        cell -> Optional.empty(),
        preparer);
  }

  /** A bound, whose recoveries are {@link Genie}s. */
  public static Baseline bound(
      String name,
      Set<String> settings,
      Function<ReceiverBelief, Recovery> genie,
      Prior... priors) {
    return new Baseline(
        name,
        settings,
        List.of(1),
        List.of(),
        true,
        Set.of(priors),
        cell -> Optional.empty(),
        (asked, belief, progress) -> () -> genie.apply(belief));
  }

  /** For an algorithm that a refit helps only in some cells. */
  public Baseline refittingAfter(Integer... counts) {
    return new Baseline(
        name, settings, iterations, List.of(counts), needsSenders, priors, limitations, preparer);
  }

  /** For an algorithm that does not serve some cells well, for this reason. */
  public Baseline limitedIn(Predicate<CellOutline> cells, String reason) {
    return new Baseline(
        name,
        settings,
        iterations,
        refitted,
        needsSenders,
        priors,
        cell -> cells.test(cell) ? Optional.of(reason) : limitations.apply(cell),
        preparer);
  }

  @Override
  public Optional<String> limitation(CellOutline cell) {
    return limitations.apply(cell);
  }

  @Override
  public List<Configuration> candidates(Section scenario, CellOutline cell) {
    OptionalInt fixed =
        settings.contains(LAYERS) ? DetectorFactory.layers(scenario) : OptionalInt.empty();
    OptionalInt rounds =
        settings.contains(REFIT) ? DetectorFactory.refitRounds(scenario) : OptionalInt.of(0);
    int usualRounds = rounds.orElse(refitted.isEmpty() ? DEFAULT_REFIT_ROUNDS : 0);
    boolean early =
        settings.contains(STOP_EARLY) && DetectorFactory.stopsEarly(scenario, fixed.isEmpty());
    if (fixed.isPresent()) {
      return List.of(new BaselineConfiguration(this, fixed.getAsInt(), usualRounds, early));
    }
    return ListUtils.union(iterations, refitted).stream()
        .sorted()
        .<Configuration>map(
            count ->
                new BaselineConfiguration(
                    this,
                    count,
                    refitted.contains(count) ? rounds.orElse(DEFAULT_REFIT_ROUNDS) : usualRounds,
                    early))
        .toList();
  }
}
