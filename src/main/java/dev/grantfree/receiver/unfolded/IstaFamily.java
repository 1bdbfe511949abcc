package dev.grantfree.receiver.unfolded;

import dev.grantfree.core.Names;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.unfolded.paper.PaperRecipe;
import dev.grantfree.receiver.unfolded.training.FastRecipe;
import java.util.Optional;

/** The paper's six algorithms: three schedules, each with classic or learned parameters. */
public enum IstaFamily implements DetectorFactory {
  ISTA,
  SKETCHED_ISTA,
  PSISTA,
  DU_ISTA,
  DU_SKETCHED_ISTA,
  DU_PSISTA;

  public static Optional<IstaFamily> named(String name) {
    return Names.parse(IstaFamily.class, name);
  }

  public boolean learned() {
    return this == DU_ISTA || this == DU_SKETCHED_ISTA || this == DU_PSISTA;
  }

  /** The period that this algorithm runs when {@code asked} is asked for. */
  public int period(int asked) {
    return switch (this) {
      case ISTA, DU_ISTA -> 1;
      case SKETCHED_ISTA, DU_SKETCHED_ISTA -> Schedule.NEVER_EXACT;
      case PSISTA, DU_PSISTA -> asked;
    };
  }

  @Override
  public TrainedDetector prepare(Configuration configuration, Preparation setting) {
    Schedule asked = configuration.schedule();
    Schedule schedule = asked.withPeriod(period(asked.period()));
    Model model =
        learned()
            ? train(schedule, configuration, setting)
            : StartingModels.untrained(setting.kernel(), schedule, configuration.threshold());
    return TrainedDetector.of(setting.kernel(), model.withRefitRounds(configuration.refitRounds()));
  }

  private static Model train(Schedule schedule, Configuration configuration, Preparation setting) {
    return switch (configuration.recipe()) {
      case FAST -> FastRecipe.train(schedule, configuration.threshold(), setting);
      case PAPER -> PaperRecipe.train(schedule, setting);
    };
  }
}
