package dev.grantfree.receiver.external;

import dev.grantfree.receiver.DetectorFactory;
import java.nio.file.Path;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;

/** Takes an algorithm's name for that of a user's script, or of a class on the class path. */
public final class OwnDetectors {
  public static final Set<String> CLASS_SETTINGS =
      Set.of(DetectorFactory.LAYERS, OwnSettings.OPTIONS);

  /** Finds Java detectors. It is a service, as its implementation needs the {@code api} package. */
  public interface ClassFinder {
    Optional<DetectorFactory> find(String name, OwnSettings settings);
  }

  private OwnDetectors() {}

  /** This runs none of the user's code. */
  public static Optional<DetectorFactory> find(String name, OwnSettings settings) {
    return Script.isNamedBy(name)
        ? Optional.of(new Script(Path.of(name)).factory(settings))
        : ServiceLoader.load(ClassFinder.class, ClassFinder.class.getClassLoader())
            .findFirst()
            .orElseThrow()
            .find(name, settings);
  }

  /** As {@link DetectorFactory#settings}, without looking for the detector. */
  public static Set<String> settings(String name) {
    return Script.isNamedBy(name) ? Script.SETTINGS : CLASS_SETTINGS;
  }

  /** Ends the interpreters that a scenario's script has left, once its last slot is done. */
  public static void release(String name, OwnSettings settings) {
    if (Script.isNamedBy(name)) {
      ScriptProcesses.closeAllOf(settings);
    }
  }
}
