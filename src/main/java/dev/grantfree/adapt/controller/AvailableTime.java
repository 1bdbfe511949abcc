package dev.grantfree.adapt.controller;

/**
 * The time that a slot can be given, at the moment when a worker takes it.
 *
 * @param remainingNanos until its deadline; negative once that has passed
 * @param sustainableNanos the worker time that the cell has for each slot, in the long run
 * @param waiting the cell's slots that are queued behind it
 */
public record AvailableTime(long remainingNanos, long sustainableNanos, int waiting) {}
