package dev.grantfree.recover;

import dev.grantfree.core.Names;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Recipe;
import dev.grantfree.receiver.unfolded.IstaFamily;
import dev.grantfree.scenario.ReceiverSettings;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The configurations that the settings stand for where there is no deadline. What the user has
 * pinned stays; layers and refit rounds on {@code auto} grow from rung to rung.
 */
final class EffortLevels {
  private static final List<Integer> LEARNED_LAYERS = List.of(16, 48, 128);
  private static final List<Integer> CLASSIC_LAYERS = List.of(50, 400, 3000);
  private static final Map<String, List<Integer>> BASELINE_ITERATIONS =
      Map.of("fista", List.of(50, 400, 3000), "amp", List.of(50, 200), "covariance", List.of(10));
  private static final List<Integer> REFIT_ROUNDS = List.of(10, 30, 60);
  private static final int PAPER_LAYERS = 40;
  private static final int USUAL_PERIOD = 2;

  private EffortLevels() {}

  /** The first rung, with the refit of a live receiver. */
  static Configuration single(Scenario settings) {
    return rung(settings, layers(settings).get(0), settings.receiver().refitRounds());
  }

  static List<Configuration> of(Scenario settings) {
    List<Integer> layers = layers(settings);
    return IntStream.range(0, layers.size())
        .mapToObj(
            i ->
                rung(
                    settings,
                    layers.get(i),
                    settings.receiver().refit().orElse(REFIT_ROUNDS.get(i))))
        .toList();
  }

  static boolean learns(Scenario settings) {
    return family(settings).filter(IstaFamily::learned).isPresent();
  }

  static String describe(Configuration configuration) {
    String name = configuration.algorithm();
    if (IstaFamily.named(name).isEmpty()) {
      int iterations = configuration.schedule().layers();
      return BASELINE_ITERATIONS.containsKey(name)
          ? name + ", " + iterations + " iterations"
          : name;
    }
    int rounds = configuration.refitRounds();
    return String.format(
        "%s %s, %s thresholds, %s",
        name,
        configuration.schedule().label(),
        Names.of(configuration.threshold()),
        rounds == 0 ? "no refit" : "refit of up to " + rounds + " rounds");
  }

  private static List<Integer> layers(Scenario settings) {
    String algorithm = settings.receiver().algorithm();
    if (settings.receiver().layers().isPresent()) {
      return List.of(settings.receiver().layers().getAsInt());
    }
    if (learns(settings)) {
      int stretch = period(settings) == 1 ? 1 : 2;
      return settings.trainer().recipe() == Recipe.PAPER
          ? List.of(PAPER_LAYERS)
          : LEARNED_LAYERS.stream().map(layers -> stretch * layers).toList();
    }
    return family(settings).isPresent()
        ? CLASSIC_LAYERS
        : BASELINE_ITERATIONS.getOrDefault(algorithm, List.of(PAPER_LAYERS));
  }

  private static Configuration rung(Scenario settings, int layers, int refitRounds) {
    return settings.configuration(period(settings), layers, refitRounds);
  }

  /** With time to spare exact layers are the best, so the default sketches only when asked to. */
  private static int period(Scenario settings) {
    ReceiverSettings receiver = settings.receiver();
    boolean sketches =
        settings.isGiven("receiver.algorithm")
            || receiver.sketch().isPresent()
            || receiver.sketchSize().isPresent();
    int asked = receiver.period().orElse(sketches ? USUAL_PERIOD : 1);
    return family(settings).map(member -> member.period(asked)).orElse(1);
  }

  private static Optional<IstaFamily> family(Scenario settings) {
    return IstaFamily.named(settings.receiver().algorithm());
  }
}
