package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;

/**
 * One slot on the air. A receiver gets only the observation Y; the rest is for scoring.
 *
 * @param signal the true X, with the senders' columns in rising order
 * @param noiseVariance the true one, which like the {@code impairments} also affects the payloads
 */
public record Transmission(
    SparseRows signal, Matrix observation, double noiseVariance, Impairments impairments) {}
