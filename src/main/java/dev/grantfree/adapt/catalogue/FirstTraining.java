package dev.grantfree.adapt.catalogue;

import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import java.util.List;

/** Makes the catalogue that a run starts with, from the cache or by training on all cores. */
public final class FirstTraining {
  private static final double TRAINING_SHARE = 0.8;

  private FirstTraining() {}

  public static Catalogue run(
      ReceiverBuilder builder, ReceiverBelief belief, TrainingProgress progress) {
    Profiler profiler = new Profiler(belief, builder);

    List<CatalogueEntry> entries =
        ParallelTrainings.run(
            builder.candidates(belief.outline()),
            configuration -> configuration.choice().effort(),
            (configuration, own) -> {
              double training = configuration.learns() ? TRAINING_SHARE : 0;
              TrainedDetector detector =
                  builder.prepare(
                      configuration, belief, (share, loss) -> own.stepped(training * share, loss));
              Profile profile =
                  profiler.profile(
                      configuration.choice(),
                      detector,
                      (share, loss) -> own.stepped(training + (1 - training) * share, loss));
              CatalogueEntry.Origin origin =
                  configuration instanceof Learner learner
                      ? new CatalogueEntry.Origin(learner.forTraining(belief).conditions(), false)
                      : null;
              return new CatalogueEntry(configuration, detector, profile, origin);
            },
            progress);
    return new Catalogue(belief, entries);
  }
}
