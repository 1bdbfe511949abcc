package dev.grantfree.recover;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.recover.Solver.Input;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A receiver that is prepared once for a user's matrix and stated conditions. Thread-safe. */
public final class MatrixReceiver {
  private final Scenario scenario;
  private final Solver solver;
  private final Optional<ModelFile> given;

  private MatrixReceiver(Scenario scenario, Solver solver, Optional<ModelFile> given) {
    this.scenario = scenario;
    this.solver = solver;
    this.given = given;
  }

  /** Trains, or loads {@code receiver.model}. It is complex if the pilots are. */
  public static MatrixReceiver prepare(NumericArray pilots, List<String> assignments) {
    Scenario scenario = MatrixSettings.of(assignments, pilots, false);
    if (scenario.algorithm().needsSenders()) {
      throw scenario.problem(
          "receiver.algorithm",
          "is " + scenario.receiver().algorithm() + ", which needs the truth");
    }
    SignalModel model = new SignalModel(pilots, scenario.cell().antennas(), pilots.complex());
    ScaledSystem system = ScaledSystem.normalised(model, scenario);
    Conditions conditions = MatrixSettings.stated(scenario, model);
    ReceiverBuilder builder = scenario.receiverBuilder();
    Optional<ModelFile> file = MatrixSettings.modelFile(scenario);
    Solver solver =
        file.map(present -> GivenModel.of(present, system, scenario))
            .map(given -> new Solver(given.system(), conditions, scenario, given))
            .orElseGet(
                () ->
                    new Solver(
                        system,
                        conditions,
                        scenario,
                        Solver.of(
                            builder, builder.mostThorough(system.outline(scenario.conditions())))));
    return new MatrixReceiver(scenario, solver, file);
  }

  public int threads() {
    return scenario.workers();
  }

  public Recovered recover(NumericArray observations) {
    SignalModel model = solver.model();
    if (observations.complex() && !model.complex()) {
      throw new BadInputException(
          "the observations are complex, so train on pilots with an imaginary part, if only zeros");
    }
    Observations observed =
        Observations.of(observations, model.pilots(), OptionalInt.of(model.antennas()));
    Batches batches =
        new Batches(
            i -> new Input(observed.get(i, model.complex()), new int[0]),
            observed.count(),
            threads());
    return new Recovered(
        model, observed, batches.solve(batches.all(), solver::solve), List.of(), Optional.empty());
  }

  /** Empty for an algorithm outside the ISTA family. */
  public Optional<ModelFile> modelFile() {
    return given.or(() -> solver.parameters().map(model -> ModelFile.of(model, solver.belief())));
  }
}
