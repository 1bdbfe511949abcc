package dev.grantfree.measure;

/**
 * A finished round of the trainer.
 *
 * @param slot where its result took effect
 * @param accepted whether it replaced a model in service
 * @param loss the validated NMSE (not in dB) of the best model in service after it
 */
public record TrainerRound(int cell, long slot, boolean accepted, double loss) {}
