package dev.grantfree.receiver;

import dev.grantfree.core.Names;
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

  // So many rounds of refit are wanted only by crowded slots, so the layers are trained for those.
  private static final int ROUNDS_FOR_CROWDS = 12;
  private static final double CROWDED_SHARE_OF_CAPACITY = 0.4;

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
    return Optional.of(threshold)
        .filter(rule -> Detectors.reads(algorithm, DetectorFactory.THRESHOLD));
  }

  /** The most rounds of refit, 0 if it is off; empty for an algorithm that has none. */
  public OptionalInt refitInUse() {
    return Detectors.reads(algorithm, DetectorFactory.REFIT)
        ? OptionalInt.of(refitRounds)
        : OptionalInt.empty();
  }

  /**
   * Such as "P=2 l=256 gaussian T=40", in ASCII; without P if no layer is exact, or in a baseline.
   */
  public String label() {
    if (thresholdInUse().isEmpty()) {
      return "T=" + layers();
    }
    String exact = period() == Schedule.NEVER_EXACT ? "" : "P=" + period() + " ";
    return exact + (sketched() ? "l=" + sketchSize() + " " + sketch() + " " : "") + "T=" + layers();
  }

  /** All that must be pinned to get this receiver, such as "P=1 T=10 threshold=fixed refit=2". */
  public String fullLabel() {
    return label()
        + thresholdInUse().map(rule -> " threshold=" + Names.of(rule)).orElse("")
        + (refitInUse().isPresent() ? " refit=" + refitRounds : "");
  }

  public String describe() {
    return algorithm + " " + fullLabel();
  }

  public Configuration withRefitRounds(int rounds) {
    return new Configuration(algorithm, schedule, threshold, rounds, recipe);
  }

  public Configuration withLayers(int layers) {
    return new Configuration(
        algorithm, schedule.withLayers(layers), threshold, refitRounds, recipe);
  }

  /** What it is trained on, in a cell that is believed to be as {@code believed} says. */
  public ReceiverBelief training(ReceiverBelief belief) {
    if (refitRounds < ROUNDS_FOR_CROWDS) {
      return belief;
    }
    double crowded =
        CROWDED_SHARE_OF_CAPACITY
            * PhaseTransition.senders(belief.dimensions())
            / belief.dimensions().devices();
    return belief.with(
        belief.conditions().withActivity(Math.max(belief.conditions().activity(), crowded)));
  }

  public static Configuration baseline(String algorithm, int iterations) {
    return new Configuration(
        algorithm, Schedule.exact(iterations), ThresholdRule.FIXED, 0, Recipe.FAST);
  }
}
