package dev.grantfree.receiver.unfolded;

import dev.grantfree.core.Names;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.PhaseTransition;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.SketchSpec;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.ModelFile;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.receiver.unfolded.paper.PaperRecipe;
import dev.grantfree.receiver.unfolded.posterior.PosteriorLayers;
import dev.grantfree.receiver.unfolded.training.FastRecipe;
import dev.grantfree.receiver.unfolded.training.PosteriorRecipe;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** One member of the {@link IstaFamily}, with P, l, T, its threshold rule and its refit decided. */
public record IstaConfiguration(
    IstaFamily family,
    Schedule schedule,
    ThresholdRule threshold,
    int refitRounds,
    Recipe recipe,
    boolean stopsEarly)
    implements Learner {

  // Only crowded slots need this many rounds of refit.
  private static final int ROUNDS_FOR_CROWDS = 12;
  private static final double CROWDED_SHARE_OF_CAPACITY = 0.4;

  /** One that runs all its layers. */
  public IstaConfiguration(
      IstaFamily family,
      Schedule schedule,
      ThresholdRule threshold,
      int refitRounds,
      Recipe recipe) {
    this(family, schedule, threshold, refitRounds, recipe, false);
  }

  /** DU-PSISTA with residual thresholds and the fast recipe. */
  public static IstaConfiguration learned(Schedule schedule, int refitRounds) {
    return new IstaConfiguration(
        IstaFamily.DU_PSISTA, schedule, ThresholdRule.RESIDUAL, refitRounds, Recipe.FAST);
  }

  @Override
  public Choice choice() {
    return new Choice(
            family.name(),
            schedule.label(),
            " threshold=" + Names.of(threshold) + " refit=" + refitRounds,
            schedule.layers(),
            Map.of(
                "period",
                schedule.period(),
                "sketch",
                sketch().map(spec -> Names.of(spec.kind())).orElse("none"),
                "sketch_size",
                schedule.sketchSize(),
                "threshold",
                Names.of(threshold),
                "refit_rounds",
                refitRounds))
        .stoppingEarly(stopsEarly);
  }

  @Override
  public Set<Prior> priors() {
    // A refit keeps only the columns found, and fits them without the other priors.
    if (refitRounds > 0) {
      return Set.of(Prior.ACTIVITY);
    }
    return threshold == ThresholdRule.POSTERIOR ? Set.of(Prior.values()) : Set.of();
  }

  /** A refit would follow the layers, so they could not tell how much time is left. */
  @Override
  public boolean answersAtDeadline() {
    return stopsEarly && refitRounds == 0;
  }

  @Override
  public String method() {
    return Names.of(threshold);
  }

  @Override
  public boolean learns() {
    return family.learns();
  }

  @Override
  public Optional<SketchSpec> sketch() {
    return schedule.period() == 1
        ? Optional.empty()
        : Optional.of(new SketchSpec(schedule.sketch(), schedule.sketchSize()));
  }

  @Override
  public Configuration scaled(int iterationFactor, int roundFactor) {
    return new IstaConfiguration(
        family,
        schedule.withLayers(schedule.layers() * iterationFactor),
        threshold,
        Math.min(refitRounds * roundFactor, DetectorFactory.MOST_REFIT_ROUNDS),
        recipe,
        stopsEarly);
  }

  @Override
  public ReceiverBelief forTraining(ReceiverBelief belief) {
    boolean trainsForCrowds = refitRounds >= ROUNDS_FOR_CROWDS;
    Dimensions dimensions = belief.dimensions();
    double crowded =
        trainsForCrowds
            ? CROWDED_SHARE_OF_CAPACITY * PhaseTransition.senders(dimensions) / dimensions.devices()
            : 0;
    return belief.with(
        belief.conditions().withActivity(Math.max(belief.conditions().activity(), crowded)));
  }

  /** Training does not run the refit, so one model serves any number of rounds. */
  @Override
  public String cacheKey() {
    return List.of(family.name(), schedule, threshold, recipe, stopsEarly).toString();
  }

  @Override
  public DetectorModel train(ReceiverBelief belief, Progress progress) {
    if (threshold == ThresholdRule.POSTERIOR) {
      Model start =
          StartingModels.posterior(schedule, PosteriorLayers.whitens(belief.outline(), schedule))
              .stoppingEarly(stopsEarly);
      return withRefit(learns() ? PosteriorRecipe.train(start, belief, progress) : start);
    }
    if (!learns()) {
      return withRefit(StartingModels.untrained(belief, schedule, threshold));
    }
    return withRefit(
        recipe == Recipe.PAPER
            ? PaperRecipe.train(schedule, belief, progress)
            : FastRecipe.train(schedule, threshold, belief, progress));
  }

  @Override
  public DetectorModel retrain(
      DetectorModel current, boolean isNear, ReceiverBelief belief, Progress progress) {
    if (threshold == ThresholdRule.POSTERIOR || !learns()) {
      return train(belief, progress);
    }
    // The paper's recipe is too slow for a running cell. It may also have left values below zero,
    // which the fast recipe cannot start from.
    Model start = ((UnfoldedModel) current).parameters();
    boolean positive =
        Stream.of(start.eta(), start.lambda())
            .flatMapToDouble(Arrays::stream)
            .allMatch(value -> value > 0);
    return withRefit(
        isNear && positive
            ? FastRecipe.retrain(start, belief, progress)
            : FastRecipe.train(schedule, threshold, belief, progress));
  }

  @Override
  public DetectorModel read(String json) {
    return withRefit(ModelFile.parse(json, "a cached model").model());
  }

  private DetectorModel withRefit(Model model) {
    return new UnfoldedModel(model.withRefitRounds(refitRounds));
  }
}
