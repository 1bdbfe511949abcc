package dev.grantfree.recover;

import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.ValidatedDetector;
import dev.grantfree.link.Validation;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.scenario.CellSettings;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Trains one model for a scenario's conditions.
 *
 * @param pilots the user's matrix, whose columns are normalised; empty for the scenario's own
 */
public record TrainingJob(Scenario scenario, Optional<NumericArray> pilots) {
  /** A model, and how it did on slots that training did not see. */
  public record TrainedModel(ModelFile file, String description, Validation validation) {}

  /** A scenario whose cell has the size of {@code pilots}, whatever the file says. */
  public static Scenario scenario(
      Optional<Path> file, List<String> assignments, Optional<NumericArray> pilots) {
    List<String> all = new ArrayList<>(assignments);
    pilots.ifPresent(
        matrix ->
            all.addAll(
                List.of(
                    "cell.pilot-file=null",
                    "cell.pilot-length=" + matrix.requireMatrix().length(0),
                    "cell.devices=" + matrix.length(1))));
    return Scenario.load(file, all);
  }

  public TrainedModel run(Progress progress) {
    checkTrainable();
    ReceiverBelief belief = belief();
    ReceiverBuilder builder = scenario.receiverBuilder();
    ValidatedDetector best = ValidatedDetector.auto(builder, belief, progress);
    ModelFile file = ModelFile.of(UnfoldedModel.of(best.detector()).orElseThrow(), belief);
    return new TrainedModel(file, best.configuration().choice().describe(), best.validation());
  }

  private void checkTrainable() {
    String algorithm = scenario.receiver().algorithm();
    if (!scenario.algorithm().settings().contains(DetectorFactory.MODEL)) {
      throw scenario.problem(
          "receiver.algorithm", "is " + algorithm + ", which has no model to train");
    }
    if (pilots.isPresent() && scenario.cell().placement(scenario.seed()).isPresent()) {
      throw scenario.problem(
          "cell.channel", "has path loss, for which pilots go in cell.pilot-file, not --matrix");
    }
    if (pilots.isPresent() && scenario.cell().maxDelay() > 0) {
      throw scenario.problem(
          "cell.max-delay", "is above 0, for which pilots go in cell.pilot-file, not --matrix");
    }
    if (scenario.receiver().model().isPresent()) {
      throw scenario.problem("receiver.model", "names a finished model; leave it out to train one");
    }
  }

  private ReceiverBelief belief() {
    CellSettings cell = scenario.cell();
    if (pilots.isEmpty()) {
      checkMemory(cell);
      return scenario.belief(scenario.newOperators());
    }
    boolean complex = cell.complex() || pilots.get().complex();
    return ScaledSystem.normalised(
            new SignalModel(pilots.get(), cell.antennas(), complex), scenario)
        .belief(scenario.outline().believed(), scenario.seed());
  }

  private void checkMemory(CellSettings cell) {
    long bytes = scenario.kernelBytes();
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw NumericArray.tooLarge(
          "a cell of " + NumericArray.describe(cell.pilotLength(), cell.devices()), bytes);
    }
  }
}
