package dev.grantfree.recover;

import dev.grantfree.core.Matrix;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.SlotEvaluator;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.external.DetectorRecovery;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.recover.fitting.Fit;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.recover.fitting.SignalRows;
import dev.grantfree.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One prepared algorithm, taking and giving values in the user's units. Thread-safe. */
final class Solver {
  private final ScaledSystem system;
  private final TrainedDetector prepared;
  private final ReceiverBelief belief;
  private final double commonScale;
  private final double threshold;
  private final Queue<Recovery> idle = new ConcurrentLinkedQueue<>();

  /**
   * One observation. The senders are known only with the truth, and only the oracle and the genie
   * get them.
   */
  record Input(double[] observation, int[] senders) {}

  /** Prepares an algorithm for observations that were divided by {@code scale}. */
  @FunctionalInterface
  interface Preparer {
    TrainedDetector prepare(ReceiverBelief belief, double scale);
  }

  /**
   * Prepares, and calibrates detection.
   *
   * @param conditions of the user's Y, with unit-power pilots
   */
  Solver(ScaledSystem system, Conditions conditions, Scenario scenario, Preparer preparer) {
    Conditions here = system.fromUser(conditions);
    Conditions unit = new Conditions(here.activity(), 1, here.noiseVariance() / here.signalPower());
    this.system = system;
    this.belief = system.belief(unit, scenario.seed());
    this.commonScale = Math.sqrt(here.signalPower());
    this.prepared = preparer.prepare(belief, commonScale);
    this.threshold =
        scenario.receiverBuilder().calibrate(prepared.newRecovery(), belief).threshold();
  }

  static Preparer of(ReceiverBuilder builder, Configuration configuration) {
    return (belief, scale) -> builder.prepare(configuration, belief, Progress.NONE);
  }

  SignalModel model() {
    return system.model();
  }

  ReceiverBelief belief() {
    return belief;
  }

  Optional<Model> parameters() {
    return UnfoldedModel.of(prepared);
  }

  /** Whether an observation's scale makes no difference to the algorithm. */
  boolean scaleFree() {
    return parameters().filter(model -> model.threshold() == ThresholdRule.RESIDUAL).isPresent();
  }

  /** Recovers a batch on the calling thread. */
  List<Fit> solve(List<Input> inputs) {
    Dimensions dimensions = belief.dimensions();
    double[] scales = inputs.stream().mapToDouble(this::scaleOf).toArray();
    List<Matrix> observations =
        IntStream.range(0, inputs.size())
            .mapToObj(i -> system.observation(inputs.get(i).observation, scales[i]))
            .toList();
    List<Decision> decisions =
        Stream.generate(() -> new Decision(dimensions)).limit(inputs.size()).toList();
    Recovery recovery = Optional.ofNullable(idle.poll()).orElseGet(prepared::newRecovery);
    SlotEvaluator.decide(
        recovery, observations, i -> inputs.get(i).senders, i -> threshold, decisions);
    if (recovery instanceof DetectorRecovery own) {
      own.restoreScores(decisions);
    }
    idle.add(recovery);
    return IntStream.range(0, inputs.size())
        .mapToObj(i -> fit(inputs.get(i).observation, decisions.get(i), scales[i]))
        .toList();
  }

  /**
   * Each observation gets its own scale if the algorithm allows, as those in a file may differ by
   * any factor.
   */
  private double scaleOf(Input input) {
    double own = Math.sqrt(SignalModel.energy(input.observation) / input.observation.length);
    return scaleFree() && own > 0 ? own : commonScale;
  }

  private Fit fit(double[] observation, Decision decision, double scale) {
    double energy = SignalModel.energy(observation);
    if (energy == 0) {
      SignalRows none = SignalRows.none(model().planes());
      return new Fit(
          none,
          new int[0],
          decision.scores(),
          Decision.Status.RECOVERED,
          decision.hasSignal(),
          0,
          0);
    }
    SignalRows signal = system.signal(decision.signal(), scale);

    int[] detected =
        Arrays.stream(decision.detected()).filter(j -> system.columnScales()[j] > 0).toArray();
    double residual = model().residualEnergy(observation, signal);
    return new Fit(
        signal,
        detected,
        decision.scores(),
        decision.status(),
        decision.hasSignal(),
        energy,
        residual);
  }
}
