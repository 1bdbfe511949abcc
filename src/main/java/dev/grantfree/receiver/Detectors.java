package dev.grantfree.receiver;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import dev.grantfree.receiver.unfolded.IstaFamily;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;

/** Every algorithm by its name in a scenario. A new one is an entry in {@link Baseline}. */
public final class Detectors {
  private static final Map<String, DetectorFactory> BUILT_IN = builtIn();

  private Detectors() {}

  public static List<String> names() {
    return List.copyOf(BUILT_IN.keySet());
  }

  /** A built-in algorithm, or one that the user has put on the class path. */
  public static Optional<DetectorFactory> find(String name) {
    return Optional.ofNullable(BUILT_IN.get(name))
        .or(
            () ->
                ServiceLoader.load(AlgorithmSource.class).stream()
                    .flatMap(source -> source.get().find(name).stream())
                    .findFirst());
  }

  /** Trains or tunes as the algorithm needs. The same arguments give the same result. */
  public static TrainedDetector prepare(Configuration configuration, Preparation setting) {
    String name = configuration.algorithm();
    return find(name)
        .orElseThrow(() -> new BadInputException("no algorithm is called \"" + name + "\""))
        .prepare(configuration, setting);
  }

  private static Map<String, DetectorFactory> builtIn() {
    Map<String, DetectorFactory> algorithms = new LinkedHashMap<>();
    for (IstaFamily member : IstaFamily.values()) {
      algorithms.put(Names.of(member), member);
    }
    for (Baseline baseline : Baseline.values()) {
      algorithms.put(Names.of(baseline), baseline);
    }
    return algorithms;
  }
}
