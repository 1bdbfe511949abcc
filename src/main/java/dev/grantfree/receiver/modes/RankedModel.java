package dev.grantfree.receiver.modes;

import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import java.util.Optional;

/** A model that runs on so many of a channel's modes. Its file is that of the model alone. */
public record RankedModel(DetectorModel model, int rank) implements DetectorModel {
  @Override
  public Recovery newRecovery(ReceiverBelief belief) {
    return ModalRecovery.of(belief, rank, model::newRecovery);
  }

  @Override
  public String name() {
    return model.name() + "-r" + rank;
  }

  @Override
  public String toJson(Optional<ReceiverBelief> trainedFor) {
    return model.toJson(trainedFor);
  }
}
