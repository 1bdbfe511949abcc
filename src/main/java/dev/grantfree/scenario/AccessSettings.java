package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.OptionalInt;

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

  /** Whether the base station finds who sent by sparse recovery, and so needs pilots. */
  public boolean recovers() {
    return !hasPreambles() || procedure.bySignal();
  }

  public boolean hasPreambles() {
    return scheme != AccessKind.GRANT_FREE;
  }

  /**
   * The number of pilots that the devices pick from; empty if each has its own, or there is no
   * signal.
   */
  public OptionalInt pool() {
    return hasPreambles() && recovers()
        ? OptionalInt.of(procedure.preambles())
        : OptionalInt.empty();
  }

  /** The slots from one opportunity to send to the next. */
  public long period(Duration slot) {
    return hasPreambles() ? procedure.period().dividedBy(slot) : 1;
  }

  static AccessSettings read(Section access, Duration slot) {
    AccessKind scheme = access.choice("scheme", AccessKind.class);
    RandomAccessSettings procedure = RandomAccessSettings.read(access);
    if (scheme != AccessKind.GRANT_FREE
        && procedure.bySignal()
        && procedure.windowEnd().compareTo(slot) <= 0) {
      throw access.problem(
          "response-window",
          "ends within the preamble's own slot, which leaves the receiver no time; lengthen it or access.response-delay");
    }
    if (scheme != AccessKind.GRANT_FREE && procedure.period().toNanos() % slot.toNanos() != 0) {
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
