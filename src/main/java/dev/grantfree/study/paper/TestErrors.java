package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.receiver.unfolded.paper.JointPass;
import dev.grantfree.receiver.unfolded.paper.MiniBatch;
import dev.grantfree.study.Runner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Every algorithm's error after every layer, in one system. All meet the same test signals. Those
 * on one matrix are not independent, so a matrix counts as one sample. Each figure is taken within
 * a replication first, which pairs the algorithms that it compares.
 *
 * @param batches by replication, and then by matrix
 */
record TestErrors(SystemPlan plan, List<PaperAlgorithm> algorithms, List<List<OnMatrix>> batches) {
  private static final int DEPTH_STEP = 5;

  // Stands for an error that has overflowed, so that sums and ratios of errors stay numbers.
  private static final double OVERFLOWED = 1e38;

  /** Σ‖x‖² on one test matrix, and each algorithm's errors there. */
  record OnMatrix(double energy, List<ErrorSums> errors) {}

  /**
   * Sums of ‖x̂ − x‖² over a batch.
   *
   * @param capped after the last layer, with an estimate of zero in place of any that is worse
   * @param blownUp how many estimates were worse than zero
   */
  record ErrorSums(double[] byLayer, double capped, int blownUp) {
    static ErrorSums of(double[][] byLayerAndSlot, double[] energies) {
      double[] last = byLayerAndSlot[byLayerAndSlot.length - 1];
      double capped = 0;
      int blownUp = 0;
      for (int slot = 0; slot < last.length; slot++) {
        boolean sound = last[slot] <= energies[slot];
        capped += sound ? last[slot] : energies[slot];
        blownUp += sound ? 0 : 1;
      }
      double[] sums =
          Arrays.stream(byLayerAndSlot)
              .mapToDouble(layer -> Arrays.stream(layer).sum())
              .map(sum -> sum < OVERFLOWED ? sum : OVERFLOWED)
              .toArray();
      return new ErrorSums(sums, capped, blownUp);
    }
  }

  static TestErrors measure(TrainedModels trained, Runner runner) {
    SystemPlan plan = trained.plan();
    List<PaperAlgorithm> algorithms = algorithms(plan);
    BiFunction<Replication, MiniBatch, OnMatrix> score =
        (replication, batch) -> score(trained, replication, algorithms, batch);
    List<List<OnMatrix>> batches =
        plan.onTestMatrices(runner, "Scoring", "scores", OnMatrix.class, score);
    return new TestErrors(plan, algorithms, batches);
  }

  /** The T at which DU-ISTA and the proposed schedule are also scored as shorter trainings. */
  static List<Integer> depths(PaperPlan study) {
    return IntStream.rangeClosed(1, study.layers())
        .filter(t -> t % DEPTH_STEP == 0 || t == study.layers())
        .boxed()
        .toList();
  }

  /** The mean squared error of an entry of x after {@code layer}, counted from 0. */
  Interval meanSquaredError(PaperAlgorithm algorithm, int layer) {
    double entries = (double) plan.system().devices() * plan.study().testSignals();
    return ratio(error(algorithm, layer), batch -> entries);
  }

  /** After the last layer. */
  Interval nmseDb(PaperAlgorithm algorithm) {
    return ratio(error(algorithm, algorithm.schedule().layers() - 1), OnMatrix::energy).decibels();
  }

  Interval cappedNmseDb(PaperAlgorithm algorithm) {
    return ratio(cappedError(algorithm), OnMatrix::energy).decibels();
  }

  /** In all replications together, as are {@link #signals}. */
  int blownUp(PaperAlgorithm algorithm) {
    return batches.stream()
        .flatMap(List::stream)
        .mapToInt(batch -> errors(batch, algorithm).blownUp())
        .sum();
  }

  /**
   * The last error of one algorithm over that of another, on the same signals. Errors are capped,
   * or a single signal that blows up would decide every comparison.
   */
  Interval errorRatio(PaperAlgorithm above, PaperAlgorithm below) {
    return ratio(cappedError(above), cappedError(below));
  }

  long signals() {
    return (long) batches.size() * plan.study().testMatrices() * plan.study().testSignals();
  }

  private ToDoubleFunction<OnMatrix> cappedError(PaperAlgorithm algorithm) {
    return batch -> errors(batch, algorithm).capped();
  }

  private ToDoubleFunction<OnMatrix> error(PaperAlgorithm algorithm, int layer) {
    return batch -> errors(batch, algorithm).byLayer()[layer];
  }

  private ErrorSums errors(OnMatrix batch, PaperAlgorithm algorithm) {
    return batch.errors().get(algorithms.indexOf(algorithm));
  }

  private Interval ratio(ToDoubleFunction<OnMatrix> above, ToDoubleFunction<OnMatrix> below) {
    List<Interval> ratios = new ArrayList<>();
    for (List<OnMatrix> replication : batches) {
      Ratio sums = Ratio.EMPTY;
      for (OnMatrix batch : replication) {
        sums = sums.plus(above.applyAsDouble(batch), below.applyAsDouble(batch));
      }
      ratios.add(sums.positive());
    }
    return OverReplications.geometricMean(ratios);
  }

  private static List<PaperAlgorithm> algorithms(SystemPlan plan) {
    Set<Schedule> schedules = new LinkedHashSet<>(plan.trained());
    for (int depth : depths(plan.study())) {
      schedules.add(plan.exact().withLayers(depth));
      schedules.add(plan.proposed().withLayers(depth));
    }
    return Stream.concat(
            Stream.of(plan.exact(), plan.sketchedOnly()).map(PaperAlgorithm::classic),
            schedules.stream().map(PaperAlgorithm::learned))
        .toList();
  }

  private static OnMatrix score(
      TrainedModels trained,
      Replication replication,
      List<PaperAlgorithm> algorithms,
      MiniBatch batch) {
    double classic = batch.classicStep();
    List<Model> models = new ArrayList<>();
    for (PaperAlgorithm algorithm : algorithms) {
      Schedule schedule = algorithm.schedule();
      models.add(
          algorithm.learned()
              ? trained.model(replication, schedule)
              : Model.uniform(schedule, ThresholdRule.FIXED, classic, classic));
    }
    double[] energies =
        batch.slots().stream().mapToDouble(slot -> slot.signal().energy()).toArray();
    return new OnMatrix(
        Arrays.stream(energies).sum(),
        Arrays.stream(JointPass.squaredErrors(models, batch))
            .map(errors -> ErrorSums.of(errors, energies))
            .toList());
  }
}
