package dev.grantfree.recover;

import static dev.grantfree.io.matrix.NumericArray.describe;

import com.typesafe.config.Config;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Text;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.kernel.SketchSpec;
import dev.grantfree.receiver.unfolded.FixedSettings;
import dev.grantfree.recover.Solver.Input;
import dev.grantfree.recover.fitting.Fit;
import dev.grantfree.recover.fitting.FitSelector;
import dev.grantfree.recover.fitting.IndependentEquations;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.recover.fitting.Trust;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedSettings;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Recovers X from a user's A and observations, by a given model or by whatever the data call for.
 *
 * @param assignments settings, as {@code KEY=VALUE}
 * @param sketch S (l × m), in place of a random one
 * @param truth checked here, so that a wrong shape costs no wait; only the oracle and the genie see
 *     it
 */
public record RecoveryJob(
    NumericArray pilots,
    NumericArray observations,
    List<String> assignments,
    Optional<NumericArray> sketch,
    Optional<NumericArray> truth,
    Optional<KnownGains> gains) {
  /** Does the work on all cores, and tells {@code notices} of each step. */
  public Recovered run(Consumer<String> notices) {
    Scenario scenario = settings();
    Config given = Assignments.parse(assignments);
    // Unlike in a run, receiver.refit has an effect on a model file here.
    UnusedSettings.of(scenario)
        .warnings(
            key ->
                given.hasPath(key)
                    && (!key.equals("receiver.refit") || scenario.receiver().model().isEmpty()))
        .forEach(warning -> notices.accept("Warning: " + warning));
    Observations observed =
        Observations.of(observations, pilots, MatrixSettings.antennas(scenario));
    boolean complex =
        pilots.complex()
            || observations.complex()
            || sketch.filter(NumericArray::complex).isPresent();
    SignalModel model = new SignalModel(pilots, observed.antennas(), complex);
    Batches batches = batches(observed, model, scenario);
    IndependentEquations equations = new IndependentEquations(model);
    describeRank(equations).ifPresent(notices);
    Batches reduced = batches.map(equations::reduce);
    // An algorithm that the user has chosen is run as published, on the user's own rows.
    boolean named = sketch.isPresent() || gains.isPresent() || MatrixSettings.namesAlgorithm(given);
    List<Fit> fits =
        named
            ? fits(model, batches, scenario, notices)
            : fits(equations.model(), reduced, scenario, notices);
    boolean compete = !named && equations.factored();
    if (compete) {
      notices.accept("Comparing with least squares, OMP and the LASSO");
    }
    FitSelector selector =
        new FitSelector(
            equations,
            MatrixSettings.statedNoise(scenario),
            MatrixSettings.statedFalseAlarm(scenario));
    List<FitSelector.Selection> selections =
        compete
            ? selector.reconcile(
                batches.each(i -> selector.decide(reduced.observation(i), fits.get(i).signal())),
                reduced::observation)
            : batches.each(i -> selector.judge(reduced.observation(i), fits.get(i)));
    List<Fit> kept =
        batches.each(i -> selections.get(i).replace(fits.get(i), model, batches.observation(i)));
    List<Trust> trustLevels = selections.stream().map(FitSelector.Selection::trust).toList();
    return new Recovered(
        model,
        observed,
        kept,
        Trust.reviewed(trustLevels, kept),
        Optional.of(batches).filter(any -> compete));
  }

  private List<Fit> fits(
      SignalModel model, Batches batches, Scenario scenario, Consumer<String> notices) {
    ScaledSystem normalised = ScaledSystem.normalised(model, scenario);
    ReceiverBuilder builder = scenario.receiverBuilder();
    Optional<GivenModel> given =
        MatrixSettings.modelFile(scenario).map(file -> GivenModel.of(file, normalised, scenario));
    checkSketchFits(
        builder.mostThorough(normalised.outline(scenario.conditions())).sketch(), notices);

    if (gains.isPresent()) {
      return fitsWithGains(gains.get(), normalised, batches, scenario, notices);
    }
    notices.accept("Estimating sparsity, scale and noise");
    DataSurvey survey = DataSurvey.of(normalised, batches, scenario);
    Conditions conditions = MatrixSettings.stated(scenario, model, survey.conditions());
    notices.accept(describeConditions(conditions, model));
    if (given.isPresent()) {
      Solver solver = new Solver(sketched(given.get().system()), conditions, scenario, given.get());
      return batches.solve(batches.all(), solver::solve);
    }
    boolean mayWhiten = sketch.isEmpty() && !scenario.isGiven("receiver.algorithm");
    List<ScaledSystem> systems = mayWhiten ? survey.systems() : List.of(sketched(normalised));
    return new DeepeningRecovery(systems, batches, scenario, notices).run(conditions);
  }

  private List<Fit> fitsWithGains(
      KnownGains known,
      ScaledSystem normalised,
      Batches batches,
      Scenario scenario,
      Consumer<String> notices) {
    SignalModel model = normalised.model();
    Conditions conditions =
        known.conditions(
            scenario,
            model,
            batches,
            () -> {
              notices.accept(
                  "Warning: the noise is estimated, which fails in a crowded or noisy cell; give --set cell.noise-variance");
              return DataSurvey.of(normalised, batches, scenario).conditions().noiseVariance();
            });
    notices.accept(
        Text.format(
            "Activity %.3g, noise variance %.3g",
            conditions.activity(), conditions.noiseVariance()));
    ScaledSystem system =
        sketched(ScaledSystem.asGiven(model, scenario).withGains(known.relative()));
    ReceiverBuilder builder = scenario.receiverBuilder();
    Configuration configuration = builder.mostThorough(system.outline(conditions));
    notices.accept(configuration.choice().describe());
    Solver.Preparer preparer =
        MatrixSettings.modelFile(scenario)
            .<Solver.Preparer>map(file -> GivenModel.of(file, system, scenario))
            .orElseGet(() -> Solver.of(builder, configuration));
    return batches.solve(batches.all(), new Solver(system, conditions, scenario, preparer)::solve);
  }

  private Optional<String> describeRank(IndependentEquations equations) {
    if (!equations.factored()) {
      return Optional.of(
          "Warning: "
              + pilots.label()
              + " is too large to factor, so its rank is taken to be full, no other algorithm"
              + " competes, and X is not checked for being unique");
    }
    return equations.rank() < Math.min(pilots.length(0), equations.unknowns())
        ? Optional.of(
            String.format(
                "%s has rank %s, so its %s rows count as %2$s measurements",
                pilots.label(), equations.rank(), pilots.length(0)))
        : Optional.empty();
  }

  private Scenario settings() {
    Scenario scenario = MatrixSettings.of(assignments, pilots.requireMatrix(), gains.isPresent());
    gains.ifPresent(known -> known.check(pilots));
    if (scenario.algorithm().needsSenders() && truth.isEmpty()) {
      throw scenario.problem(
          "receiver.algorithm", "is " + scenario.receiver().algorithm() + ", which needs --truth");
    }
    if (sketch.isEmpty()) {
      return scenario;
    }
    NumericArray matrix = sketch.get().requireMatrix();
    int m = pilots.length(0);
    if (matrix.length(1) != m || matrix.length(0) > m) {
      throw BadInputException.formatted(
          "%s is %s and %s is %s, but a sketch must be l x m, with l at most m, for a matrix of"
              + " m x n.%s",
          matrix.label(),
          describe(matrix.shape()),
          pilots.label(),
          describe(pilots.shape()),
          matrix.length(0) == m ? " It would fit if transposed." : "");
    }
    return FixedSettings.read(scenario.detectorSettings()).sketchSize().isPresent()
        ? scenario
        : scenario.with("receiver.sketch-size", matrix.length(0));
  }

  private void checkSketchFits(Optional<SketchSpec> used, Consumer<String> notices) {
    if (sketch.isPresent() && used.isEmpty()) {
      // Not an error, so that one script can sweep P.
      notices.accept("No layer is sketched, so " + sketch.get().label() + " is not used");
    } else if (sketch.isPresent() && used.orElseThrow().size() != sketch.get().length(0)) {
      throw BadInputException.formatted(
          "%s is %s, but the sketch size is %s",
          sketch.get().label(), describe(sketch.get().shape()), used.orElseThrow().size());
    }
  }

  private ScaledSystem sketched(ScaledSystem system) {
    return sketch.map(system::withSketch).orElse(system);
  }

  private Batches batches(Observations observed, SignalModel model, Scenario scenario) {
    Optional<Truth> known =
        truth
            .map(
                values ->
                    Truth.of(values, observed.signalShape(model.devices()), observed.antennas()))
            .filter(checked -> scenario.algorithm().needsSenders());
    return new Batches(
        i ->
            new Input(
                observed.get(i, model.complex()), known.map(t -> t.senders(i)).orElse(new int[0])),
        observed.count(),
        scenario.workers());
  }

  private static String describeConditions(Conditions conditions, SignalModel model) {
    double senders = conditions.activity() * model.devices();
    double snr = senders * conditions.signalPower() / conditions.noiseVariance();
    return Text.format(
        "About %.0f of %d devices send, %s",
        senders,
        model.devices(),
        snr > 0.1 / Fit.ROUNDING
            ? "with no noise"
            : Text.format("at %.0f dB over the noise", 10 * Math.log10(snr)));
  }
}
