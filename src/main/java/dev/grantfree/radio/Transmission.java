package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import java.util.List;

/**
 * One slot on the air. A receiver gets only the observation Y; the rest is for scoring.
 *
 * @param signal the true X, with the senders' columns in rising order
 * @param senders the devices, in rising order
 * @param channels each sender's column and channel. They are {@code signal}, unless senders share a
 *     pool of pilots: X then has one row for each pilot in use.
 * @param payloadChannels the senders' channels at each of the grid's payload samples, before any
 *     frequency offset; empty if they are those of X
 * @param noiseVariance what the payloads meet: the true noise, and the power of this slot's
 *     interferers
 */
public record Transmission(
    SparseRows signal,
    Matrix observation,
    int[] senders,
    SparseRows channels,
    List<SparseRows> payloadChannels,
    double noiseVariance,
    Impairments impairments) {}
