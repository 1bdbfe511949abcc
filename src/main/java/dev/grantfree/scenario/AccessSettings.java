package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import java.time.Duration;
import java.util.OptionalDouble;

/**
 * The {@code access} block.
 *
 * @param sendChance with which a waiting device may send in the first slot; empty without barring
 * @param autoBarring whether the base station moves that chance
 */
public record AccessSettings(
    AccessKind scheme,
    OptionalDouble sendChance,
    boolean autoBarring,
    RandomAccessSettings procedure) {
  private static final double LEAST_CHANCE = 1e-6;

  static AccessSettings read(Section access, Duration slot) {
    AccessKind scheme = access.choice("scheme", AccessKind.class);
    RandomAccessSettings procedure = RandomAccessSettings.read(access);
    if (!scheme.recovers() && procedure.period().toNanos() % slot.toNanos() != 0) {
      throw access.problem("period", "must be a whole number of slots; change it or slot");
    }
    boolean auto = access.is("barring", "auto");
    return new AccessSettings(
        scheme, auto ? OptionalDouble.of(1) : fixedChance(access), auto, procedure);
  }

  private static OptionalDouble fixedChance(Section access) {
    return access.isFlag("barring") && !access.flag("barring")
        ? OptionalDouble.empty()
        : OptionalDouble.of(access.alsoAllowing("off, auto").number("barring", LEAST_CHANCE, 1));
  }
}
