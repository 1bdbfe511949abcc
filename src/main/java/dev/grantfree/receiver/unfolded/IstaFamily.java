package dev.grantfree.receiver.unfolded;

import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Pins;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.ThresholdRule;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.unfolded.paper.PaperRecipe;
import dev.grantfree.receiver.unfolded.training.FastRecipe;
import dev.grantfree.receiver.unfolded.training.PosteriorRecipe;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The paper's six algorithms: three schedules, each with classic or learned parameters.
 *
 * @param period the only one that it runs, if it has no choice
 */
public record IstaFamily(String name, boolean learns, OptionalInt period)
    implements DetectorFactory {
  private static final OptionalInt EXACT = OptionalInt.of(1);
  private static final OptionalInt SKETCHED = OptionalInt.of(Schedule.NEVER_EXACT);

  public static final IstaFamily ISTA = new IstaFamily("ista", false, EXACT);
  public static final IstaFamily SKETCHED_ISTA = new IstaFamily("sketched-ista", false, SKETCHED);
  public static final IstaFamily PSISTA = new IstaFamily("psista", false, OptionalInt.empty());
  public static final IstaFamily DU_ISTA = new IstaFamily("du-ista", true, EXACT);
  public static final IstaFamily DU_SKETCHED_ISTA =
      new IstaFamily("du-sketched-ista", true, SKETCHED);
  public static final IstaFamily DU_PSISTA = new IstaFamily("du-psista", true, OptionalInt.empty());

  @Override
  public Set<String> settings() {
    Set<String> settings = new HashSet<>(Set.of(LAYERS, THRESHOLD, REFIT, MODEL, KERNEL, SERVING));
    if (period.isEmpty()) {
      settings.add("receiver.period");
    }
    if (!period.equals(EXACT)) {
      settings.addAll(Set.of("receiver.sketch", "receiver.sketch-size"));
    }
    if (learns) {
      settings.add("trainer.recipe");
    }
    return settings;
  }

  @Override
  public Set<Prior> priors(Configuration configuration) {
    if (configuration.threshold() != ThresholdRule.POSTERIOR) {
      return Set.of();
    }
    // A refit starts afresh from the columns found.
    return configuration.refitRounds() > 0 ? Set.of(Prior.ACTIVITY) : Set.of(Prior.values());
  }

  @Override
  public List<Configuration> candidates(Pins pins, CellOutline cell) {
    PosteriorCandidates posterior = new PosteriorCandidates(this, pins, cell);
    if (pins.threshold().equals(Optional.of(ThresholdRule.POSTERIOR))) {
      return posterior.configurations();
    }
    List<Configuration> soft = new SoftThresholdCandidates(this, pins, cell).configurations();
    // The other five are there to be compared with, so auto leaves them as the paper has them.
    boolean mayChoose = equals(DU_PSISTA) && pins.threshold().isEmpty() && pins.allowPosterior();
    if (!mayChoose || !posterior.worthTrying()) {
      return soft;
    }
    return Stream.concat(
            soft.stream().filter(any -> !posterior.unrivalled()),
            posterior.configurations().stream())
        .toList();
  }

  @Override
  public TrainedDetector prepare(
      Configuration configuration, ReceiverBelief belief, Progress progress) {
    Schedule asked = configuration.schedule();
    Schedule schedule = asked.withPeriod(period.orElse(asked.period()));
    Model model =
        configuration.threshold() == ThresholdRule.POSTERIOR
            ? posterior(schedule, belief, progress)
            : soft(schedule, configuration, belief, progress);
    return TrainedDetector.of(belief, model.withRefitRounds(configuration.refitRounds()));
  }

  private Model posterior(Schedule schedule, ReceiverBelief belief, Progress progress) {
    boolean whitened = PosteriorCandidates.whitens(belief.outline());
    return learns
        ? PosteriorRecipe.train(schedule, whitened, belief, progress)
        : StartingModels.posterior(schedule, whitened);
  }

  private Model soft(
      Schedule schedule, Configuration configuration, ReceiverBelief belief, Progress progress) {
    if (!learns) {
      return StartingModels.untrained(belief, schedule, configuration.threshold());
    }
    return switch (configuration.recipe()) {
      case FAST -> FastRecipe.train(schedule, configuration.threshold(), belief, progress);
      case PAPER -> PaperRecipe.train(schedule, belief, progress);
    };
  }
}
