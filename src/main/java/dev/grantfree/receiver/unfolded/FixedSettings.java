package dev.grantfree.receiver.unfolded;

import dev.grantfree.io.config.Section;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The settings of the {@link IstaFamily} that the user has fixed. An empty one is left to {@code
 * auto}.
 *
 * @param refit the rounds, 0 for {@code off}
 */
public record FixedSettings(
    OptionalInt period,
    Optional<SketchKind> sketch,
    OptionalInt sketchSize,
    OptionalInt layers,
    Optional<ThresholdRule> threshold,
    OptionalInt refit,
    Recipe recipe,
    boolean stopsEarly) {
  /**
   * The settings that a model file decides, apart from the refit, which {@code recover} can change.
   */
  public static final List<String> OF_THE_MODEL =
      List.of(
          "receiver.period",
          "receiver.sketch",
          "receiver.sketch-size",
          "receiver.layers",
          "receiver.threshold",
          "trainer.recipe");

  /**
   * Accepts every value that a summary's choices can hold, so that any of them can be set again.
   */
  public static FixedSettings read(Section settings) {
    Section receiver = settings.section("receiver");
    OptionalInt period = receiver.integerOr("auto", "period", Schedule.NEVER_EXACT, 10_000);
    OptionalInt sketchSize = receiver.integerOr("auto", "sketch-size", 0, 100_000);
    Optional<SketchKind> sketch =
        receiver.is("sketch", "none")
            ? Optional.empty()
            : receiver.unless(
                "auto", "sketch", (block, key) -> block.choice(key, SketchKind.class));
    if (receiver.is("sketch", "none") || sketchSize.orElse(1) == 0) {
      if (period.orElse(1) != 1) {
        throw receiver.problem(
            "period", "is " + period.getAsInt() + ", which needs a sketch of at least one row");
      }
      period = OptionalInt.of(1);
      sketchSize = OptionalInt.empty();
    }
    return new FixedSettings(
        period,
        sketch,
        sketchSize,
        DetectorFactory.layers(settings),
        receiver.unless(
            "auto", "threshold", (block, key) -> block.choice(key, ThresholdRule.class)),
        DetectorFactory.refitRounds(settings),
        settings.choice("trainer.recipe", Recipe.class),
        DetectorFactory.stopsEarly(settings, DetectorFactory.layers(settings).isEmpty()));
  }

  /** Refuses values that do not go together. */
  void check(Section settings, int pilotLength, boolean neverExact) {
    boolean shortlisted = sketch.equals(Optional.of(SketchKind.SHORTLIST));
    if (sketchSize.orElse(1) > pilotLength && !shortlisted) {
      throw settings.problem(
          "receiver.sketch-size",
          "is "
              + sketchSize.getAsInt()
              + ", but cannot exceed cell.pilot-length, which is "
              + pilotLength
              + ", unless receiver.sketch = shortlist");
    }
    if (shortlisted && (neverExact || recipe == Recipe.PAPER)) {
      throw settings.problem(
          "receiver.sketch",
          "is shortlist, which needs some exact layers and trainer.recipe = fast");
    }
    if (threshold.equals(Optional.of(ThresholdRule.POSTERIOR))
        && (neverExact || !allowPosterior())) {
      throw settings.problem(
          "receiver.threshold",
          "is posterior, which needs some exact layers, no sketch but shortlist, and trainer.recipe = fast");
    }
  }

  /** Posterior layers need exact ones, take no sketch of rows, and are not the paper's. */
  boolean allowPosterior() {
    int asked = period.orElse(2);
    return recipe == Recipe.FAST
        && asked != Schedule.NEVER_EXACT
        && (asked == 1 || sketch.orElse(SketchKind.SHORTLIST) == SketchKind.SHORTLIST);
  }
}
