package dev.grantfree.measure;

import java.util.Map;

/**
 * What became of the payloads of a recovered slot.
 *
 * @param packets all that were sent
 * @param lost the senders that were missed or not decoded, in rising order
 * @param bits all that were sent uncoded, and so 0 under a code
 * @param wrongBits of those; half of a missed sender's count
 * @param work the multiply-adds of the data phase
 * @param undecoded with chase combining, what was heard of each sender that was detected and not
 *     decoded
 */
public record DataScore(
    int packets,
    int[] lost,
    long bits,
    double wrongBits,
    long work,
    Map<Integer, Reception> undecoded) {}
