package dev.grantfree.bench;

import org.jspecify.annotations.Nullable;

/**
 * One contender's result in one cell; times are microseconds a slot.
 *
 * @param multiplyAdds a slot's; null for NumPy
 */
public record ContenderResult(
    String cell,
    String algorithm,
    String engine,
    @Nullable Double nmseDb,
    double singleMicros,
    double batchedMicros,
    @Nullable Double multiplyAdds) {}
