package dev.grantfree.adapt.trainer;

import dev.grantfree.core.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * What the receiver made of a slot.
 *
 * @param detected the columns of the devices that it found, rightly or not
 * @param observation null unless gains are to be learned from it
 */
public record DecidedSlot(long slot, int[] detected, @Nullable Matrix observation) {}
