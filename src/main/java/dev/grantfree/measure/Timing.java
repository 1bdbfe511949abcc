package dev.grantfree.measure;

/**
 * When a slot was served, by the run's clock.
 *
 * @param latencyNanos from the slot's planned end until its result, or until it was dropped
 * @param recoveryNanos the time on a worker; 0 if dropped
 * @param clockLagNanos how long after its planned end the slot reached the queue
 * @param queueDepth the slots of its cell that were waiting then
 */
public record Timing(
    long latencyNanos, long recoveryNanos, long budgetNanos, long clockLagNanos, int queueDepth) {}
