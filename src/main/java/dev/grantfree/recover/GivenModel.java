package dev.grantfree.recover;

import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.scenario.Scenario;
import java.util.Arrays;

/**
 * A model file, set to work on a user's matrix.
 *
 * <p>A trained model is for normalised columns, and so for any scale. Parameters from elsewhere are
 * for A and Y exactly as given; they are converted so that scaling those changes nothing.
 */
record GivenModel(ModelFile file, Model model, ScaledSystem system) implements Solver.Preparer {
  static GivenModel of(ModelFile file, ScaledSystem normalised, Scenario scenario) {
    ScaledSystem system =
        file.trainedFor().isPresent()
            ? normalised
            : ScaledSystem.asGiven(normalised.model(), scenario);
    Model model = file.modelFor(system.belief(scenario.conditions(), scenario.seed()));
    boolean ownRefit = scenario.isGiven("receiver.refit");
    return new GivenModel(
        file,
        (ownRefit
                ? model.withRefitRounds(
                    DetectorFactory.refitRounds(scenario.detectorSettings())
                        .orElse(DetectorFactory.DEFAULT_REFIT_ROUNDS))
                : model)
            .stoppingEarly(
                DetectorFactory.stopsEarly(scenario.detectorSettings(), model.stopsEarly())),
        system);
  }

  @Override
  public TrainedDetector prepare(ReceiverBelief belief, double scale) {
    boolean fixed = model.threshold() == ThresholdRule.FIXED;
    double pilotScale = system.model().pilots().rootMeanSquare();
    Model converted =
        file.trainedFor()
            .map(
                trained -> scaled(1, fixed ? 1 / Math.sqrt(trained.conditions().signalPower()) : 1))
            .orElseGet(
                () -> scaled(pilotScale * pilotScale, fixed ? pilotScale / scale : 1 / pilotScale));
    return TrainedDetector.of(belief, new UnfoldedModel(converted));
  }

  private Model scaled(double etaFactor, double lambdaFactor) {
    return new Model(
        model.schedule(),
        model.threshold(),
        model.refitRounds(),
        Arrays.stream(model.eta()).map(eta -> eta * etaFactor).toArray(),
        Arrays.stream(model.lambda()).map(lambda -> lambda * lambdaFactor).toArray(),
        model.posterior(),
        model.stopsEarly());
  }
}
