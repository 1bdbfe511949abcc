package dev.grantfree.receiver;

import dev.grantfree.core.Names;
import dev.grantfree.receiver.unfolded.IstaFamily;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One way to recover, before any training.
 *
 * @param algorithm a name that {@link Detectors} knows
 * @param schedule of which a baseline reads only the layers, as its iterations
 */
public record Configuration(
    String algorithm, Schedule schedule, ThresholdRule threshold, int refitRounds, Recipe recipe) {

  /** DU-PSISTA with residual thresholds and the fast recipe. */
  public static Configuration learned(Schedule schedule, int refitRounds) {
    return new Configuration(
        "du-psista", schedule, ThresholdRule.RESIDUAL, refitRounds, Recipe.FAST);
  }

  /** P. */
  public int period() {
    return schedule.period();
  }

  /** Whether any layer uses the sketch; with period 0, all do. */
  public boolean sketched() {
    return period() != 1;
  }

  /** The sketch's kind as users spell it, or "none". */
  public String sketch() {
    return sketched() ? Names.of(schedule.sketch()) : "none";
  }

  /** l; 0 without a sketch. */
  public int sketchSize() {
    return schedule.sketchSize();
  }

  /** T. */
  public int layers() {
    return schedule.layers();
  }

  /** Empty for an algorithm that has no such choice. */
  public Optional<ThresholdRule> thresholdInUse() {
    return IstaFamily.named(algorithm).map(member -> threshold);
  }

  /** The most rounds of refit, 0 if it is off; empty for an algorithm that has none. */
  public OptionalInt refitInUse() {
    boolean refits = thresholdInUse().isPresent() || List.of("fista", "omp").contains(algorithm);
    return refits ? OptionalInt.of(refitRounds) : OptionalInt.empty();
  }

  /** Such as "P=2 l=256 gaussian T=40", in ASCII; without P if no layer is exact. */
  public String label() {
    String exact = period() == Schedule.NEVER_EXACT ? "" : "P=" + period() + " ";
    return exact + (sketched() ? "l=" + sketchSize() + " " + sketch() + " " : "") + "T=" + layers();
  }

  public static Configuration baseline(String algorithm, int iterations) {
    return new Configuration(
        algorithm, Schedule.exact(iterations), ThresholdRule.FIXED, 0, Recipe.FAST);
  }
}
