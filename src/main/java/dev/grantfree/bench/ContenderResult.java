package dev.grantfree.bench;

import org.jspecify.annotations.Nullable;

/**
 * One contender's result in one cell; times are microseconds a slot.
 *
 * @param missed the share of senders, at the cell's false-alarm rate; null where NMSE is what
 *     counts
 * @param multiplyAdds a slot's; null for NumPy
 */
public record ContenderResult(
    String cell,
    String algorithm,
    String engine,
    @Nullable Double nmseDb,
    @Nullable Double missed,
    double singleMicros,
    double batchedMicros,
    @Nullable Double multiplyAdds) {}
