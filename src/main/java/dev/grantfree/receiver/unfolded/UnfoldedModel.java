package dev.grantfree.receiver.unfolded;

import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.modes.RankedModel;
import dev.grantfree.receiver.unfolded.layers.RefittedRecovery;
import dev.grantfree.receiver.unfolded.layers.UnfoldedRecovery;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.TrainedFor;
import dev.grantfree.receiver.unfolded.posterior.PosteriorLayers;
import java.util.Optional;

/** A {@link Model} together with the layers that run it. */
public record UnfoldedModel(Model parameters) implements DetectorModel {

  /** The parameters of a detector of the ISTA family; empty for any other. */
  public static Optional<Model> of(TrainedDetector detector) {
    DetectorModel own =
        detector.model() instanceof RankedModel ranked ? ranked.model() : detector.model();
    return own instanceof UnfoldedModel model ? Optional.of(model.parameters) : Optional.empty();
  }

  @Override
  public Recovery newRecovery(ReceiverBelief belief) {
    return CompressedRecovery.of(
        belief,
        own ->
            parameters.posterior() == null
                ? new UnfoldedRecovery(own, parameters)
                : RefittedRecovery.of(
                    new PosteriorLayers(own, parameters), own, parameters.refitRounds()));
  }

  /** Such as P2-l256-gaussian-T40. */
  @Override
  public String name() {
    Schedule schedule = parameters.schedule();
    String label = (schedule.period() == Schedule.NEVER_EXACT ? "P=0 " : "") + schedule.label();
    return label.replace("=", "").replace(' ', '-')
        + (parameters.posterior() == null ? "" : "-posterior");
  }

  @Override
  public String toJson(Optional<ReceiverBelief> trainedFor) {
    return new ModelFile(name(), parameters, trainedFor.map(TrainedFor::of)).toJson();
  }
}
