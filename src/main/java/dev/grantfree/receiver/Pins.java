package dev.grantfree.receiver;

import dev.grantfree.receiver.kernel.SketchKind;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What the user has fixed of a {@link Configuration}. What is empty is on {@code auto}.
 *
 * @param refit the rounds, 0 for {@code off}
 */
public record Pins(
    OptionalInt period,
    Optional<SketchKind> sketch,
    OptionalInt sketchSize,
    OptionalInt layers,
    Optional<ThresholdRule> threshold,
    OptionalInt refit,
    Recipe recipe) {
  /** Posterior layers need exact ones, take no sketch of rows, and are not the paper's. */
  public boolean allowPosterior() {
    int asked = period.orElse(2);
    return recipe == Recipe.FAST
        && asked != Schedule.NEVER_EXACT
        && (asked == 1 || sketch.orElse(SketchKind.SHORTLIST) == SketchKind.SHORTLIST);
  }
}
