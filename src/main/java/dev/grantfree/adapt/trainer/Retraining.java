package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.FirstTraining;
import dev.grantfree.adapt.catalogue.Loads;
import dev.grantfree.adapt.catalogue.Profiler;
import dev.grantfree.core.Rng;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Adapts a catalogue to a new belief. All entries are validated and calibrated under it at once.
 * Only a few are retrained in each round, the most useful first, so that the first improvement
 * comes early. An entry is retrained until a new model fails to beat the one in service.
 */
final class Retraining {
  private static final int ENTRIES_PER_ROUND = 3;
  private static final double LEAST_GAIN_DB = 0.1;
  private static final double CROWDED_WEIGHT = 0.2;
  private static final double MOST_FURTHER_BLOW_UPS = 0.05;

  /** What a retraining gave. */
  record Revision(Catalogue catalogue, int swaps) {}

  private Retraining() {}

  static Revision run(
      ReceiverBuilder builder,
      Catalogue inService,
      ReceiverBelief revised,
      int usualEntry,
      Progress progress) {
    if (revised.outline().usefulRank() != inService.belief().outline().usefulRank()) {
      // Other ranks are other configurations, so the catalogue is made anew.
      Catalogue anew =
          FirstTraining.run(
              builder, revised, 1, false, share -> progress.stepped(share, Double.NaN));
      return new Revision(anew, anew.entries().size());
    }
    ReceiverBelief belief = revised.with(revised.conditions(), seedFor(revised));
    Profiler profiler = new Profiler(belief, builder);
    List<CatalogueEntry> entries = new ArrayList<>(inService.entries());
    int swaps = 0;
    if (!revised.equals(inService.belief())) {
      // A new threshold alone leaves a model as good as it was.
      boolean outdates = !revised.equals(inService.belief().withAlarmShare(revised.alarmShare()));
      entries.replaceAll(
          entry -> renewed(entry, belief, profiler, outdates || entry.stale(), progress));
      swaps += (int) entries.stream().filter(entry -> entry.detector().model() == null).count();
    }
    for (int index : mostUseful(entries, usualEntry)) {
      CatalogueEntry current = entries.get(index);
      CatalogueEntry retrained = retrained(current, belief, profiler, progress);
      boolean better = beats(retrained, current);
      entries.set(
          index, better ? retrained : current.with(current.detector(), current.profile(), false));
      swaps += better ? 1 : 0;
    }
    return new Revision(new Catalogue(revised, entries), swaps);
  }

  /**
   * The entry under a new belief. A model is kept until it is retrained; a baseline is tuned anew.
   */
  private static CatalogueEntry renewed(
      CatalogueEntry entry,
      ReceiverBelief belief,
      Profiler profiler,
      boolean stale,
      Progress progress) {
    DetectorModel model = entry.detector().model();
    TrainedDetector detector =
        model == null
            ? entry.configuration().prepare(belief, progress)
            : TrainedDetector.of(belief, model);
    return entry.with(detector, profiler.profile(entry.choice(), detector, progress), stale);
  }

  private static long seedFor(ReceiverBelief belief) {
    Conditions conditions = belief.conditions();
    long[] figures =
        DoubleStream.of(conditions.activity(), conditions.signalPower(), conditions.noiseVariance())
            .mapToLong(Double::doubleToLongBits)
            .toArray();
    return Rng.split(belief.seed(), "retraining", figures);
  }

  /** The stale entries to retrain now: the one in use, then the cheapest, which train soonest. */
  private static List<Integer> mostUseful(List<CatalogueEntry> entries, int usualEntry) {
    return IntStream.range(0, entries.size())
        .filter(index -> entries.get(index).stale())
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                index -> index == usualEntry ? -1 : entries.get(index).work()))
        .limit(ENTRIES_PER_ROUND)
        .toList();
  }

  private static CatalogueEntry retrained(
      CatalogueEntry entry, ReceiverBelief belief, Profiler profiler, Progress progress) {
    Learner learner = (Learner) entry.configuration();
    Conditions trainedOn = learner.forTraining(belief).conditions();
    boolean isNear = !Drift.isFar(entry.origin().orElseThrow().trainedOn(), trainedOn);
    // The seed follows from the entry's error, so an entry that is retrained again gets new slots.
    long seed = Rng.split(belief.seed(), "rival", Double.doubleToLongBits(entry.nmseDb()));
    DetectorModel current = Objects.requireNonNull(entry.detector().model());
    TrainedDetector detector =
        TrainedDetector.of(
            belief, learner.retrain(current, isNear, belief.with(trainedOn, seed), progress));
    return new CatalogueEntry(
        learner,
        detector,
        profiler.profile(entry.choice(), detector, progress),
        new CatalogueEntry.Origin(trainedOn, true));
  }

  /**
   * Whether the retrained model loses fewer packets at the load that it was trained for. On a tie,
   * its error there must be lower, by enough to outweigh any rise at the next higher load.
   */
  static boolean beats(CatalogueEntry retrained, CatalogueEntry current) {
    Loads loads = retrained.profile().loads();
    Dimensions dimensions = retrained.detector().belief().dimensions();
    int own =
        loads.nearest(Loads.usualSenders(dimensions, retrained.origin().orElseThrow().trainedOn()));
    // A slot that diverges is redone with safe steps, so a good result there is not the model's.
    boolean diverges =
        retrained.profile().at(own).blownUp()
            > current.profile().at(own).blownUp() + MOST_FURTHER_BLOW_UPS;
    if (diverges || retrained.profile().losesMoreThan(current.profile(), own)) {
      return false;
    }
    if (current.profile().losesMoreThan(retrained.profile(), own)) {
      return true;
    }
    int above = Math.min(own + 1, loads.levels() - 1);
    double gainDb = current.profile().errorDb(own) - retrained.profile().errorDb(own);
    double crowdedGainDb = current.profile().errorDb(above) - retrained.profile().errorDb(above);
    return gainDb > 0
        && (1 - CROWDED_WEIGHT) * gainDb + CROWDED_WEIGHT * crowdedGainDb > LEAST_GAIN_DB;
  }
}
