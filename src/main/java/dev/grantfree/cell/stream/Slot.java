package dev.grantfree.cell.stream;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Transmission;

/**
 * A slot that has ended.
 *
 * @param endNanos its planned end
 * @param catalogue the models in service for it
 * @param transmission of which the receiver gets only the observation
 */
public record Slot(
    int cell,
    long index,
    long endNanos,
    long budgetNanos,
    Catalogue catalogue,
    Transmission transmission)
    implements StationOutput {
  public long deadlineNanos() {
    return endNanos + budgetNanos;
  }

  public Matrix observation() {
    return transmission.observation();
  }
}
