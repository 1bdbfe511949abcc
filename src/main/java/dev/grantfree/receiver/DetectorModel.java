package dev.grantfree.receiver;

import java.util.Optional;

/** What a {@link Learner} has learned. Immutable. */
public interface DetectorModel {

  /** A new recovery for one thread. */
  Recovery newRecovery(ReceiverBelief belief);

  /** The name of its file in a run's folder, without the extension. */
  String name();

  /** Its file's content, which may record the cell that it was trained for. */
  String toJson(Optional<ReceiverBelief> trainedFor);
}
