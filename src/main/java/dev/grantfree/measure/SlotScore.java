package dev.grantfree.measure;

/**
 * A recovered slot, held against the truth.
 *
 * @param errorEnergy ‖x̂ − x‖²; like {@code signalEnergy}, 0 where no channels are estimated
 * @param signalEnergy ‖x‖²
 * @param silent how many devices did not send
 * @param missed the senders that were not detected, in rising order
 * @param falseAlarms the silent devices that were detected, in rising order
 * @param work the multiply-adds that the recovery took
 * @param blownUp whether the recovery was redone or failed
 */
public record SlotScore(
    double errorEnergy,
    double signalEnergy,
    int senders,
    int silent,
    int[] missed,
    int[] falseAlarms,
    Margins margins,
    long work,
    boolean blownUp) {}
