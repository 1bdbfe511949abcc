package dev.grantfree.receiver.unfolded;

import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.SketchSpec;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import java.util.Optional;
import java.util.Set;

/** The user's own model file, which is run as it is and never retrained. */
record GivenConfiguration(
    ModelFile file,
    Choice choice,
    Set<Prior> priors,
    Optional<SketchSpec> sketch,
    boolean answersAtDeadline)
    implements Configuration {

  static GivenConfiguration of(IstaFamily family, ModelFile file) {
    Model model = file.model();
    Configuration alike =
        new IstaConfiguration(
            family,
            model.schedule(),
            model.threshold(),
            model.refitRounds(),
            Recipe.FAST,
            model.stopsEarly());
    return new GivenConfiguration(
        file, alike.choice(), alike.priors(), alike.sketch(), alike.answersAtDeadline());
  }

  @Override
  public TrainedDetector prepare(ReceiverBelief belief, Progress progress) {
    return TrainedDetector.of(belief, new UnfoldedModel(file.modelFor(belief)));
  }
}
