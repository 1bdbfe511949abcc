package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;

/**
 * One slot on the air: the true X, with the senders' columns in rising order, and the Y that it
 * caused.
 */
public record Transmission(SparseRows signal, Matrix observation) {}
