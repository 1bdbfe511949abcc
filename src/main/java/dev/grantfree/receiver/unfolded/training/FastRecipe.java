package dev.grantfree.receiver.unfolded.training;

import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.unfolded.layers.Layers;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Learns log η and log λ of all layers at once, on the cell's own pilots and synthetic slots.
 *
 * <p>The loss is the mean error norm, not its square, and the gradient is clipped, so that one
 * crowded slot does not throw the parameters off. Costly cells get fewer steps.
 */
public final class FastRecipe {
  private static final int BATCH = 16;
  private static final int MOST_STEPS = 400;
  private static final int USUAL_STEPS = 150;
  private static final int FEWEST_STEPS = 24;
  private static final double RATE = 0.07;
  private static final double RETRAINING_SHARE = 0.5;
  private static final double LARGEST_GRADIENT_NORM = 3;

  // A layer's time grows with the devices that it keeps, so the loss penalises those beyond the
  // senders.
  private static final double SURPLUS_COST = 1.5;

  // On the gram kernel they take all of a layer's time, and a deep model at light load can keep far
  // fewer.
  private static final double DEEP_SURPLUS_COST = 6;
  private static final int DEEP = 32;
  private static final double LIGHT_LOAD = 0.125;

  // Limits on the multiply-adds of all forward passes. Below the first, training takes extra steps;
  // above the second, it takes fewer, so that it ends within a few seconds.
  private static final double SLIGHT_WORK = 2e9;
  private static final double MOST_WORK = 6e10;

  // Rare crowded slots cause most of the NMSE, so every fourth training slot has two standard
  // deviations more senders.
  private static final int CROWDED_EVERY = 4;
  private static final double CROWDED_DEVIATIONS = 2;

  private FastRecipe() {}

  /** A model without refit, trained from nothing. */
  public static Model train(
      Schedule schedule, ThresholdRule rule, ReceiverBelief belief, Progress progress) {
    Model start = StartingModels.forTraining(belief, schedule);
    return descend(
        rule == ThresholdRule.FIXED ? withFixedThresholds(start, belief) : start,
        belief,
        progress,
        1);
  }

  /**
   * Continues training from {@code model}, with half the steps. Its parameters must be positive.
   */
  public static Model retrain(Model model, ReceiverBelief belief, Progress progress) {
    return descend(model, belief, progress, RETRAINING_SHARE);
  }

  private static Model descend(
      Model start, ReceiverBelief belief, Progress progress, double share) {
    int layers = start.schedule().layers();
    double[] logs = new double[2 * layers];
    for (int t = 0; t < layers; t++) {
      logs[t] = Math.log(start.eta()[t]);
      logs[layers + t] = Math.log(start.lambda()[t]);
    }
    Backpropagation backpropagation = new Backpropagation(belief, start.schedule());
    Adam adam = new Adam(logs.length);
    int affordable = affordableSteps(start.schedule(), belief);
    int steps = (int) (share * affordable);
    double senders = belief.conditions().activity() * belief.dimensions().devices();
    boolean layersToSpare =
        layers >= DEEP && senders <= LIGHT_LOAD * belief.dimensions().pilotLength();
    double surplusCost =
        layersToSpare && belief.operators().kind() == KernelKind.GRAM
            ? DEEP_SURPLUS_COST
            : SURPLUS_COST;
    Model model = start;
    for (int step = 0; step < steps; step++) {
      Backpropagation.Gradient gradient =
          backpropagation.gradient(model, batch(belief, step, BATCH));
      double[] direction = relativeGradient(model, gradient, senders, surplusCost);
      if (Arrays.stream(direction).allMatch(Double::isFinite)) {
        adam.step(logs, direction, Adam.cosineRate(RATE, step, steps));
      } else if (!Double.isFinite(gradient.loss())) {
        // The step sizes made the layers overflow, so there is no gradient. Halve them.
        IntStream.range(0, layers).forEach(t -> logs[t] -= Math.log(2));
      }
      model = withParameters(start, logs);
      progress.stepped((step + 1.0) / steps, gradient.loss());
    }
    return model;
  }

  /**
   * The clipped gradient of log loss by log parameters, which is the same at any scale. Each
   * threshold also gets a push upward, by its layer's share of the surplus devices.
   */
  private static double[] relativeGradient(
      Model model, Backpropagation.Gradient gradient, double senders, double surplusCost) {
    int layers = model.schedule().layers();
    double[] direction = new double[2 * layers];
    double allSurvivors = Arrays.stream(gradient.survivors()).sum() + layers;
    for (int t = 0; t < layers; t++) {
      direction[t] = gradient.eta()[t] * model.eta()[t] / gradient.loss();
      direction[layers + t] = gradient.lambda()[t] * model.lambda()[t] / gradient.loss();
      direction[layers + t] -=
          surplusCost * Math.max(gradient.survivors()[t] - senders, 0) / allSurvivors;
    }
    double norm = Math.sqrt(Arrays.stream(direction).map(value -> value * value).sum());
    double clip = Math.min(1, LARGEST_GRADIENT_NORM / norm);
    return Arrays.stream(direction).map(value -> clip * value).toArray();
  }

  private static Model withParameters(Model model, double[] logs) {
    int layers = model.schedule().layers();
    return new Model(
        model.schedule(),
        model.threshold(),
        model.refitRounds(),
        Arrays.stream(logs, 0, layers).map(Math::exp).toArray(),
        Arrays.stream(logs, layers, 2 * layers).map(Math::exp).toArray());
  }

  /** A model whose fixed thresholds are the means of {@code model}'s residual thresholds. */
  private static Model withFixedThresholds(Model model, ReceiverBelief belief) {
    List<Matrix> observations =
        batch(belief, -1, BATCH).stream().map(Transmission::observation).toList();
    double[] thresholds = new double[model.schedule().layers()];
    new Layers(belief.operators(), belief.dimensions().planes(), model.schedule())
        .trace(
            model,
            observations,
            step ->
                thresholds[step.layer()] +=
                    model.shrinkage(step.layer(), step.residualNorm()) / BATCH);
    return new Model(model.schedule(), ThresholdRule.FIXED, 0, model.eta(), thresholds);
  }

  static List<Transmission> batch(ReceiverBelief belief, int step, int size) {
    Dimensions dimensions = belief.dimensions();
    Conditions usual = belief.conditionsWithSenders();
    double deviation = Math.sqrt(usual.activity() / dimensions.devices());
    Conditions crowded =
        usual.withActivity(Math.min(1, usual.activity() + CROWDED_DEVIATIONS * deviation));
    return IntStream.range(0, size)
        .mapToObj(i -> belief.draw(i % CROWDED_EVERY == 0 ? crowded : usual, "training", step, i))
        .toList();
  }

  private static int affordableSteps(Schedule schedule, ReceiverBelief belief) {
    Dimensions dimensions = belief.dimensions();
    double m = dimensions.pilotLength();
    double rows =
        belief.operators().kind() == KernelKind.GRAM
            ? m
                + schedule.layers()
                    * Math.min(m, 4 * belief.conditions().activity() * dimensions.devices())
            : schedule.exactLayers() * m
                + (schedule.layers() - schedule.exactLayers())
                    * (double) schedule.sketchSize()
                    * (schedule.shortlisted() ? m / dimensions.columns() : 1);
    double work = rows / m * belief.outline().sweepCost() * BATCH;
    double wanted = Math.min(MOST_STEPS, Math.max(USUAL_STEPS, SLIGHT_WORK / work));
    return (int) Math.max(FEWEST_STEPS, Math.min(wanted, MOST_WORK / work));
  }
}
