package dev.grantfree.receiver.unfolded.training;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.SyntheticSlots;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.posterior.PosteriorLayers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns posterior layers one after another, each to minimise the cross-entropy of its own
 * probabilities. A layer needs only good probabilities from the one before, so the slots pass
 * through the layers only once.
 */
public final class PosteriorRecipe {
  // Slots are drawn until they hold this many senders, within limits on their number and size.
  private static final int SENDERS = 2500;
  private static final int FEWEST_SLOTS = 2;
  private static final int MOST_SLOTS = 256;
  private static final double MOST_FLOATS = 8e6;

  private static final int STEPS = 50;
  private static final double RATE = 0.25;

  // The weight of a penalty that keeps a constant near the theory's value where few errors are left
  // to learn from.
  private static final double PULL = 2;

  // Training's priors come from right decisions, so it would trust them more than a run can.
  private static final double PULL_WITH_PRIORS = 30;

  // A silent device that was and stays below these log-odds adds nothing to the gradient.
  private static final double SETTLED = -12;

  private PosteriorRecipe() {}

  /** Changes the constants of {@code model}, and returns it. */
  public static Model train(Model model, ReceiverBelief belief, Progress progress) {
    Schedule schedule = model.schedule();
    Dimensions dimensions = belief.dimensions();
    double senders = belief.conditionsWithSenders().activity() * dimensions.devices();
    double affordable = MOST_FLOATS / dimensions.columns() / (dimensions.planes() + 8);
    int count =
        (int) Math.max(FEWEST_SLOTS, Math.min(Math.min(MOST_SLOTS, SENDERS / senders), affordable));
    List<SyntheticSlots.Drawn> drawn = draw(belief, count);
    List<Transmission> slots = drawn.stream().map(SyntheticSlots.Drawn::slot).toList();
    boolean compress = CompressedRecovery.pays(dimensions);
    ReceiverBelief ofLayers = compress ? belief.compressedTo(dimensions.pilotLength()) : belief;
    List<Matrix> observations =
        slots.stream()
            .map(Transmission::observation)
            .map(y -> compress ? CompressedRecovery.root(y) : y)
            .toList();

    PosteriorLayers first = new PosteriorLayers(ofLayers, model);
    List<PosteriorLayers> inStep =
        Stream.iterate(first, PosteriorLayers::twin).limit(count).toList();
    IntStream.range(0, count)
        .forEach(i -> inStep.get(i).start(observations.get(i), drawn.get(i).prior()));
    for (int layer : IntStream.range(0, schedule.layers()).toArray()) {
      List<ActivityPosterior> posterior = inStep.stream().map(slot -> slot.observe(layer)).toList();
      descend(
          new LayerLoss(samples(posterior, slots), belief.realDimensions()),
          model,
          layer,
          belief.traffic().needsSequences() ? PULL_WITH_PRIORS : PULL);
      inStep.forEach(slot -> slot.step(layer));
      progress.stepped((layer + 1.0) / schedule.layers(), Double.NaN);
    }
    return model;
  }

  /** A receiver with a memory trains on slots with priors. */
  private static List<SyntheticSlots.Drawn> draw(ReceiverBelief belief, int count) {
    if (!belief.traffic().needsSequences()) {
      return FastRecipe.batch(belief, 0, count).stream()
          .map(slot -> new SyntheticSlots.Drawn(slot, SlotPrior.NONE))
          .toList();
    }
    // Each is the first of a sequence of its own, as the slots of one have nearly the same senders.
    return IntStream.range(0, count)
        .mapToObj(
            index ->
                new SyntheticSlots(
                        belief.with(
                            belief.conditions(), Rng.split(belief.seed(), "training", index)))
                    .next())
        .toList();
  }

  private static List<LayerLoss.Sample> samples(
      List<ActivityPosterior> bySlot, List<Transmission> slots) {
    List<LayerLoss.Sample> samples = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      ActivityPosterior posterior = bySlot.get(i);
      int[] senders = slots.get(i).signal().support();
      for (int device : posterior.observed()) {
        boolean sent = Arrays.binarySearch(senders, device) >= 0;
        double evidence = posterior.fit(device) - posterior.penalty(device);
        if (Double.isFinite(evidence)
            && (sent
                || evidence > SETTLED
                || posterior.probabilities()[device] > Math.exp(SETTLED / 2))) {
          samples.add(
              new LayerLoss.Sample(
                  posterior.fit(device),
                  posterior.penalty(device),
                  posterior.priorLogOdds(device),
                  posterior.probabilities()[device],
                  sent));
        }
      }
    }
    return samples;
  }

  private static void descend(LayerLoss loss, Model model, int layer, double pull) {
    double[] start = loss.parametersOf(model, layer);
    double[] parameters = start.clone();
    Adam adam = new Adam(parameters.length);
    for (int step = 0; step < STEPS; step++) {
      double[] gradient = loss.gradient(parameters);
      Arrays.setAll(gradient, i -> gradient[i] + pull * (parameters[i] - start[i]));
      adam.step(parameters, gradient, Adam.cosineRate(RATE, step, STEPS));
    }
    loss.setLayer(model, layer, parameters);
  }
}
