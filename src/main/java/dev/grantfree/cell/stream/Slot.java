package dev.grantfree.cell.stream;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.SlotPrior;

/**
 * A slot that has ended.
 *
 * @param endNanos its planned end
 * @param catalogue the models in service for it
 * @param transmission of which the receiver gets only the observation
 * @param prior what the receiver expects from earlier slots
 */
public record Slot(
    int cell,
    long index,
    long endNanos,
    long budgetNanos,
    Catalogue catalogue,
    Transmission transmission,
    SlotPrior prior)
    implements StationOutput {
  public long deadlineNanos() {
    return endNanos + budgetNanos;
  }

  public Matrix observation() {
    return transmission.observation();
  }
}
