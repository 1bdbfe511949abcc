package dev.grantfree.cell.stream;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;

/**
 * A slot that has ended.
 *
 * @param endNanos its planned end
 * @param catalogue the models in service for it
 * @param truth for scoring; never for the receiver
 * @param trueNoiseVariance likewise
 */
public record Slot(
    int cell,
    long index,
    long endNanos,
    long budgetNanos,
    Matrix observation,
    Catalogue catalogue,
    SparseRows truth,
    double trueNoiseVariance)
    implements StationOutput {
  public long deadlineNanos() {
    return endNanos + budgetNanos;
  }
}
