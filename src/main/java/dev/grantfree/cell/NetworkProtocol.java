package dev.grantfree.cell;

import dev.grantfree.cell.observer.RunSummary;

/** What the {@link Network} is told. */
sealed interface NetworkProtocol {
  /** A station's devices have all booked their first wake-up. */
  record Ready() implements NetworkProtocol {}

  /** A cell's slots are all settled; {@code complete} unless it was stopped early. */
  record Finished(RunSummary.Cell results, boolean complete) implements NetworkProtocol {}

  /** The run has been asked to stop. */
  record Stopping() implements NetworkProtocol {}
}
