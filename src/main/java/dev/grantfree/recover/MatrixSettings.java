package dev.grantfree.recover;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.external.OwnSettings;
import dev.grantfree.receiver.unfolded.FixedSettings;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.UnusedSettings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** The scenario settings that mean something for a user's matrix. */
final class MatrixSettings {

  /** The settings that have an effect, besides those that a model file decides. */
  private static final List<String> OTHERS =
      List.of(
          "receiver.algorithm",
          "receiver.refit",
          "receiver.stop-early",
          "receiver.false-alarm",
          "receiver.kernel",
          "receiver.model",
          OwnSettings.OPTIONS,
          OwnSettings.SCRIPT,
          "cell.antennas",
          "cell.signal-power",
          "cell.noise-variance",
          "traffic.activity",
          "seed",
          "threads");

  private MatrixSettings() {}

  /** Reads {@code KEY=VALUE} pairs, and refuses those that would be without effect. */
  static Scenario of(List<String> assignments, NumericArray pilots, boolean gainsKnown) {
    Config given = Assignments.parse(assignments);
    // Posterior layers need a prior for X, so without gains they run only if the user asks.
    Config size =
        ConfigFactory.parseMap(
            Map.of(
                "cell.pilot-length",
                pilots.length(0),
                "receiver.threshold",
                gainsKnown ? "auto" : "residual"));
    Scenario scenario = Scenario.from(given.withFallback(size));
    List<String> known =
        Stream.concat(FixedSettings.OF_THE_MODEL.stream(), OTHERS.stream()).toList();
    for (String key : given.entrySet().stream().map(Map.Entry::getKey).sorted().toList()) {
      if (!UnusedSettings.covers(known, key)) {
        throw scenario.problem(
            key, "has no effect on given matrices. These have: " + String.join(", ", known));
      }
      if (FixedSettings.OF_THE_MODEL.contains(key) && scenario.receiver().model().isPresent()) {
        throw scenario.problem(key, "is decided by the model; leave one of them out");
      }
    }

    return scenario;
  }

  /** Whether the user has chosen the algorithm or a part of it, so that nothing may replace it. */
  static boolean namesAlgorithm(Config given) {
    return Stream.concat(
            FixedSettings.OF_THE_MODEL.stream().filter(key -> key.startsWith("receiver.")),
            Stream.of("receiver.algorithm", "receiver.refit", "receiver.model"))
        .anyMatch(given::hasPath);
  }

  static Optional<ModelFile> modelFile(Scenario scenario) {
    return scenario.receiver().model().map(ModelFile::read);
  }

  static OptionalDouble statedNoise(Scenario scenario) {
    return ifGiven(scenario, "cell.noise-variance", scenario.conditions().noiseVariance());
  }

  static OptionalDouble statedFalseAlarm(Scenario scenario) {
    return ifGiven(scenario, "receiver.false-alarm", scenario.receiver().falseAlarm());
  }

  private static OptionalDouble ifGiven(Scenario scenario, String key, double value) {
    return scenario.isGiven(key) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  static OptionalInt antennas(Scenario scenario) {
    return scenario.isGiven("cell.antennas")
        ? OptionalInt.of(scenario.cell().antennas())
        : OptionalInt.empty();
  }

  /** The settings' conditions, taken to be in the units of the user's X and Y. */
  static Conditions stated(Scenario scenario, SignalModel model) {
    Conditions stated = scenario.conditions();
    double pilotPower = Math.pow(model.pilots().rootMeanSquare(), 2);
    return new Conditions(
        stated.activity(), stated.signalPower() * pilotPower, stated.noiseVariance());
  }

  /** What the user has stated, and {@code estimated} for the rest. */
  static Conditions stated(Scenario scenario, SignalModel model, Conditions estimated) {
    Conditions stated = stated(scenario, model);
    double activity =
        scenario.isGiven("traffic.activity") ? stated.activity() : estimated.activity();
    // The power of all senders together is surer than their number.
    double share = estimated.activity() / Math.max(activity, 1.0 / model.devices());
    return new Conditions(
        activity,
        scenario.isGiven("cell.signal-power")
            ? stated.signalPower()
            : share * estimated.signalPower(),
        statedNoise(scenario).orElse(estimated.noiseVariance()));
  }
}
