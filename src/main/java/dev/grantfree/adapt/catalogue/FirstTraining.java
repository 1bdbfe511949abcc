package dev.grantfree.adapt.catalogue;

import dev.grantfree.core.Parallel;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Makes the catalogue that a run starts with, from the cache or by training on all cores. */
public final class FirstTraining {

  // Of a learned configuration's time; validation takes the rest.
  private static final double TRAINING_SHARE = 0.8;

  private final List<Configuration> candidates;
  private final TrainingProgress listener;
  private final double[] sharesDone;
  private final boolean cachesProfiles;

  private FirstTraining(
      List<Configuration> candidates, boolean cachesProfiles, TrainingProgress listener) {
    this.candidates = candidates;
    this.cachesProfiles = cachesProfiles;
    this.listener = listener;
    this.sharesDone = new double[candidates.size()];
  }

  /** An interrupt or a failure stops all trainings. */
  public static Catalogue run(
      ReceiverBuilder builder,
      ReceiverBelief belief,
      int threads,
      boolean cachesProfiles,
      TrainingProgress progress) {
    FirstTraining training =
        new FirstTraining(builder.candidates(belief.outline()), cachesProfiles, progress);
    List<Integer> indices = IntStream.range(0, training.candidates.size()).boxed().toList();
    List<Integer> largestFirst =
        indices.stream().sorted(Comparator.comparingInt(index -> -training.effort(index))).toList();
    List<CatalogueEntry> entries =
        Parallel.map(
            "training", threads, largestFirst, index -> training.entry(index, builder, belief));
    return new Catalogue(
        belief, indices.stream().map(index -> entries.get(largestFirst.indexOf(index))).toList());
  }

  private CatalogueEntry entry(int index, ReceiverBuilder builder, ReceiverBelief belief) {
    Configuration configuration = candidates.get(index);
    double training = configuration.learns() ? TRAINING_SHARE : 0;
    TrainedDetector detector = builder.prepare(configuration, belief, progress(index, 0, training));
    Supplier<Profile> validation =
        () ->
            new Profiler(belief, builder)
                .profile(configuration.choice(), detector, progress(index, training, 1));
    Profile profile =
        cachesProfiles
            ? builder.validated(configuration, belief, Profile.class, validation)
            : validation.get();
    report(index, 1);
    CatalogueEntry.Origin origin =
        configuration instanceof Learner learner
            ? new CatalogueEntry.Origin(learner.forTraining(belief).conditions(), false)
            : null;
    return new CatalogueEntry(configuration, detector, profile, origin);
  }

  private Progress progress(int index, double from, double to) {
    return (share, loss) -> {
      Progress.stopIfInterrupted();
      report(index, from + (to - from) * share);
    };
  }

  private synchronized void report(int index, double share) {
    sharesDone[index] = Math.max(sharesDone[index], share);
    double done =
        IntStream.range(0, sharesDone.length).mapToDouble(i -> effort(i) * sharesDone[i]).sum();
    listener.update(done / IntStream.range(0, sharesDone.length).map(this::effort).sum());
  }

  private int effort(int index) {
    return candidates.get(index).choice().effort();
  }
}
