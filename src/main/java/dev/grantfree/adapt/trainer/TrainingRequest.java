package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.core.Matrix;
import java.util.List;

/**
 * All that the trainer is told. The result depends on nothing else, and the truth is not in it.
 *
 * @param usualEntry the index of the entry that serves most slots, which is retrained first
 * @param observations a sample of what the receiver has lately seen, oldest first
 * @param decisions the receiver's own since the last round, oldest first
 * @param history as the last round left it
 */
public record TrainingRequest(
    Catalogue inService,
    int usualEntry,
    List<Matrix> observations,
    List<DecidedSlot> decisions,
    DeviceHistory history) {}
