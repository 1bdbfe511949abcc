package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.ThresholdRule;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.paper.Lockstep;
import dev.grantfree.receiver.unfolded.paper.MiniBatch;
import dev.grantfree.study.Runner;
import dev.grantfree.study.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Every contender's error after every layer, in one system. All meet the same test signals. Those
 * on one matrix are not independent, so a matrix counts as one sample.
 */
record Scores(Lineup lineup, List<PaperAlgorithm> contenders, List<Batch> batches) {
  private static final int DEPTH_STEP = 5;

  // Stands for an error that has overflowed, so that sums and ratios of errors stay numbers.
  private static final double OVERFLOWED = 1e38;

  /** Σ‖x‖² on one test matrix, and each contender's errors there. */
  record Batch(double energy, List<Errors> errors) {}

  /**
   * Sums of ‖x̂ − x‖² over a batch.
   *
   * @param capped after the last layer, with an estimate of zero in place of any that is worse
   * @param blownUp how many estimates were worse than zero
   */
  record Errors(double[] byLayer, double capped, int blownUp) {
    static Errors of(double[][] byLayerAndSlot, double[] energies) {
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
      return new Errors(sums, capped, blownUp);
    }
  }

  static Scores measure(Lineup lineup, Trainings trainings, Runner runner) {
    List<PaperAlgorithm> contenders = contenders(lineup);
    String system = lineup.system().label();
    List<Unit<Batch>> units =
        IntStream.range(0, lineup.plan().testMatrices())
            .mapToObj(
                index ->
                    new Unit<>(
                        "scores " + system + " matrix " + index,
                        Batch.class,
                        1,
                        false,
                        () -> score(lineup, trainings, contenders, lineup.testBatch(index))))
            .toList();
    return new Scores(lineup, contenders, runner.run("Scoring " + system, units));
  }

  /** The T at which DU-ISTA and the proposed schedule are also scored as shorter trainings. */
  static List<Integer> depths(PaperPlan plan) {
    return IntStream.rangeClosed(1, plan.layers())
        .filter(t -> t % DEPTH_STEP == 0 || t == plan.layers())
        .boxed()
        .toList();
  }

  /** The mean squared error of an entry of x after {@code iteration} layers. */
  Interval meanSquaredError(PaperAlgorithm contender, int iteration) {
    double entries = (double) lineup.system().devices() * lineup.plan().testSignals();
    return ratio(error(contender, iteration), batch -> entries);
  }

  /** After the last layer. */
  Interval nmseDb(PaperAlgorithm contender) {
    return ratio(error(contender, contender.schedule().layers()), Batch::energy).decibels();
  }

  Interval cappedNmseDb(PaperAlgorithm contender) {
    return ratio(cappedError(contender), Batch::energy).decibels();
  }

  int blownUp(PaperAlgorithm contender) {
    return batches.stream().mapToInt(batch -> errors(batch, contender).blownUp()).sum();
  }

  /**
   * The last error of one contender over that of another, on the same signals. Errors are capped,
   * or a single signal that blows up would decide every comparison.
   */
  Interval errorRatio(PaperAlgorithm above, PaperAlgorithm below) {
    return ratio(cappedError(above), cappedError(below));
  }

  long signals() {
    return (long) batches.size() * lineup.plan().testSignals();
  }

  private ToDoubleFunction<Batch> cappedError(PaperAlgorithm contender) {
    return batch -> errors(batch, contender).capped();
  }

  private ToDoubleFunction<Batch> error(PaperAlgorithm contender, int iteration) {
    return batch -> errors(batch, contender).byLayer()[iteration - 1];
  }

  private Errors errors(Batch batch, PaperAlgorithm contender) {
    return batch.errors().get(contenders.indexOf(contender));
  }

  private Interval ratio(ToDoubleFunction<Batch> above, ToDoubleFunction<Batch> below) {
    Ratio sums = Ratio.EMPTY;
    for (Batch batch : batches) {
      sums = sums.plus(above.applyAsDouble(batch), below.applyAsDouble(batch));
    }
    return sums.positive();
  }

  private static List<PaperAlgorithm> contenders(Lineup lineup) {
    Stream<Schedule> shorter =
        depths(lineup.plan()).stream()
            .flatMap(
                depth ->
                    Stream.of(
                        lineup.exact().withLayers(depth), lineup.proposed().withLayers(depth)));
    Stream<Schedule> trained =
        Stream.concat(lineup.cohorts().stream().flatMap(List::stream), shorter);
    return Stream.concat(
            Stream.of(lineup.exact(), lineup.sketchedOnly()).map(PaperAlgorithm::classic),
            trained.distinct().map(PaperAlgorithm::learned))
        .toList();
  }

  private static Batch score(
      Lineup lineup, Trainings trainings, List<PaperAlgorithm> contenders, MiniBatch batch) {
    double classic = batch.classicStep();
    List<Model> models =
        contenders.stream()
            .map(
                c ->
                    c.learned()
                        ? trainings.model(lineup.system(), c.schedule())
                        : Model.uniform(c.schedule(), ThresholdRule.FIXED, classic, classic))
            .toList();
    double[] energies =
        batch.slots().stream().mapToDouble(slot -> slot.signal().energy()).toArray();
    return new Batch(
        Arrays.stream(energies).sum(),
        Arrays.stream(Lockstep.squaredErrors(models, batch))
            .map(errors -> Errors.of(errors, energies))
            .toList());
  }
}
