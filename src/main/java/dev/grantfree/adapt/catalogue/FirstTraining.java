package dev.grantfree.adapt.catalogue;

import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.receiver.Configuration;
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
    boolean given = builder.given().isPresent();
    double training = builder.factory().learns() && !given ? TRAINING_SHARE : 0;
    List<CatalogueEntry> entries =
        ParallelTrainings.run(
            builder.candidates(belief.outline()),
            Configuration::layers,
            (choice, own) -> {
              TrainedDetector detector =
                  builder.prepare(
                      choice, belief, (share, loss) -> own.stepped(training * share, loss));
              Profile profile =
                  profiler.profile(
                      choice,
                      detector,
                      (share, loss) -> own.stepped(training + (1 - training) * share, loss));
              CatalogueEntry.Origin origin =
                  new CatalogueEntry.Origin(choice.training(belief).conditions(), false);
              return new CatalogueEntry(choice, detector, profile, given ? null : origin);
            },
            progress);
    return new Catalogue(belief, entries);
  }
}
