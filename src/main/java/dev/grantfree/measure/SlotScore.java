package dev.grantfree.measure;

/**
 * A recovered slot, held against the truth.
 *
 * @param errorEnergy ‖x̂ − x‖²; like {@code signalEnergy}, 0 where no channels are estimated
 * @param signalEnergy ‖x‖²
 * @param missed the senders that were not detected, in rising order
 * @param falseAlarms the silent devices that were detected, in rising order
 */
public record SlotScore(
    double errorEnergy, double signalEnergy, int[] missed, int[] falseAlarms, Margins margins) {}
