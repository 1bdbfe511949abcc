package dev.grantfree.recover;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.unfolded.ModelFile;
import dev.grantfree.recover.Solver.Input;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A receiver that is prepared once for a user's matrix and stated conditions. Thread-safe. */
public final class MatrixReceiver {
  private final Scenario settings;
  private final Solver solver;
  private final Optional<ModelFile> given;

  private MatrixReceiver(Scenario settings, Solver solver, Optional<ModelFile> given) {
    this.settings = settings;
    this.solver = solver;
    this.given = given;
  }

  /** Trains, or loads {@code receiver.model}. It is complex if the pilots are. */
  public static MatrixReceiver prepare(NumericArray pilots, List<String> assignments) {
    Scenario settings = MatrixSettings.of(assignments, pilots, false);
    if (settings.algorithm().needsSenders()) {
      throw settings.problem("receiver.algorithm", "is oracle, which needs the truth");
    }
    SignalModel model = new SignalModel(pilots, settings.cell().antennas(), pilots.complex());
    ScaledSystem system = ScaledSystem.normalised(model, settings);
    Conditions conditions = MatrixSettings.stated(settings, model);
    ReceiverBuilder builder = settings.receiverBuilder();
    Optional<ModelFile> file = builder.given();
    Solver solver =
        file.map(present -> GivenModel.of(present, system, settings))
            .map(given -> new Solver(given.system(), conditions, settings, given))
            .orElseGet(
                () ->
                    new Solver(
                        system,
                        conditions,
                        settings,
                        Solver.of(
                            builder, builder.mostThorough(system.outline(settings.conditions())))));
    return new MatrixReceiver(settings, solver, file);
  }

  public int threads() {
    return settings.workers();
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
