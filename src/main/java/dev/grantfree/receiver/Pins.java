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
    ThresholdRule threshold,
    OptionalInt refit,
    Recipe recipe) {}
