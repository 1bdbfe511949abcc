package dev.grantfree.measure;

/**
 * What became of the payloads of a recovered slot.
 *
 * @param lost the senders that were missed or not decoded, in rising order
 * @param bits all that were sent uncoded, and so 0 under a code
 * @param wrongBits of those; half of a missed sender's count
 * @param work the multiply-adds of the data phase
 */
public record DataScore(int[] lost, long bits, double wrongBits, long work) {}
