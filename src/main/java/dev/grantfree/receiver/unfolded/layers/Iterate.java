package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.SparseRows;
import dev.grantfree.receiver.estimation.Shortlist;

/** The state of one observation in the layers and the refit. */
final class Iterate {
  /** Which of the loaded observations this is. */
  int observation;

  double observationEnergy;
  SparseRows signal;

  /** The signal before the last step. */
  SparseRows previous;

  /** Where the last correlation, Bᴴ(c − Bx), starts in the array that a group shares. */
  int correlationStart;

  /** ‖c − Bx‖² at the last correlation. */
  double residualEnergy;

  /** What the last fit added to the diagonal, at unit gain. */
  double ridge;

  final Shortlist shortlist = new Shortlist();

  long work;

  Iterate(int planes) {
    this.signal = new SparseRows(planes, 64);
    this.previous = new SparseRows(planes, 64);
  }

  /** Keeps the signal as {@link #previous}, and returns the buffer for the next one. */
  SparseRows advance() {
    SparseRows next = previous;
    previous = signal;
    signal = next;
    return next;
  }
}
