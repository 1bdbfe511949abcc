package dev.grantfree.receiver;

import dev.grantfree.io.config.Section;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * An algorithm as users name it. It reads its own settings; each method that takes a {@link
 * Section} gets the {@code receiver} and {@code trainer} blocks, under their whole keys.
 */
public interface DetectorFactory {

  String LAYERS = "receiver.layers";
  String REFIT = "receiver.refit";
  String STOP_EARLY = "receiver.stop-early";
  String KERNEL = "receiver.kernel";
  String THRESHOLD = "receiver.threshold";
  String MODEL = "receiver.model";
  String SERVING = "cell.serving-points";

  /** The rounds that {@code refit = on} stands for, unless an algorithm chooses others. */
  int DEFAULT_REFIT_ROUNDS = 3;

  int MOST_REFIT_ROUNDS = 100;
  int MOST_LAYERS = 10_000;

  String name();

  /** The settings that it reads, of those that not every algorithm does. */
  Set<String> settings();

  /**
   * What {@code auto} chooses from, with the most thorough last. If the settings fix all values of
   * one candidate, that is the only one.
   */
  List<Configuration> candidates(Section settings, CellOutline cell);

  /**
   * The commented defaults, in HOCON, of its settings that {@code reference.conf} does not list.
   */
  default String defaults() {
    return "";
  }

  /** Refuses a mistake in its settings. It is called whether or not the algorithm is in use. */
  default void check(Section settings, int pilotLength) {}

  /** Those of its settings that others make ineffective, each with the reason. */
  default Map<String, String> overridden(Section settings) {
    return Map.of();
  }

  /** Why it does not serve this cell well, if so. Its user is told. */
  default Optional<String> limitation(CellOutline cell) {
    return Optional.empty();
  }

  /** Whether its recoveries are {@link Genie}s. */
  default boolean needsSenders() {
    return false;
  }

  /** {@code receiver.layers}; empty for {@code auto}. */
  static OptionalInt layers(Section settings) {
    return settings.integerOr("auto", LAYERS, 1, MOST_LAYERS);
  }

  /** {@code receiver.stop-early}; for {@code auto}, what the caller says. */
  static boolean stopsEarly(Section settings, boolean auto) {
    return settings.unless("auto", STOP_EARLY, Section::flag).orElse(auto);
  }

  /** The rounds of {@code receiver.refit}: 0 for {@code off}, and empty for {@code on}. */
  static OptionalInt refitRounds(Section settings) {
    if (settings.isFlag(REFIT)) {
      return settings.flag(REFIT) ? OptionalInt.empty() : OptionalInt.of(0);
    }
    return OptionalInt.of(settings.alsoAllowing("on, off").integer(REFIT, 0, MOST_REFIT_ROUNDS));
  }
}
