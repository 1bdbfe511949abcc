package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Loads;
import dev.grantfree.adapt.catalogue.Profiler;
import dev.grantfree.core.Rng;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Detectors;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.training.FastRecipe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Brings a catalogue in line with a new belief. All entries are given it, validated and calibrated
 * at once. A few are retrained each round, the most useful first, so that help comes early. An
 * entry is retrained again until the new model, its rival, fails to beat it.
 */
final class Retraining {
  private static final int ENTRIES_PER_ROUND = 3;
  private static final double LEAST_GAIN_DB = 0.1;
  private static final double CROWDED_WEIGHT = 0.2;
  private static final double MOST_FURTHER_BLOW_UPS = 0.05;

  /** What a retraining gave. */
  record Revision(Catalogue catalogue, int swaps) {}

  /** Makes a rival for an entry. */
  @FunctionalInterface
  interface Learner {
    TrainedDetector retrained(
        CatalogueEntry entry,
        CatalogueEntry.Origin origin,
        ReceiverBelief belief,
        Progress progress);
  }

  private final ReceiverBuilder builder;
  private final long seed;
  private final Learner learner;

  Retraining(ReceiverBuilder builder, long seed, Learner learner) {
    this.builder = builder;
    this.seed = seed;
    this.learner = learner;
  }

  Revision run(Catalogue inService, ReceiverBelief revised, int usualEntry, Progress progress) {
    ReceiverBelief belief = revised.with(revised.conditions(), seedFor(revised.conditions()));
    Profiler profiler = new Profiler(belief, builder);
    List<CatalogueEntry> entries = new ArrayList<>(inService.entries());
    int swaps = 0;
    if (!revised.equals(inService.belief())) {
      entries.replaceAll(
          entry ->
              renewed(entry.believing(belief, builder.factory(), progress), profiler, progress));
      swaps += (int) entries.stream().filter(entry -> entry.detector().model() == null).count();
    }
    for (int index : mostUseful(entries, usualEntry)) {
      CatalogueEntry retrained = retrained(entries.get(index), belief, profiler, progress);
      boolean better = beats(retrained, entries.get(index), belief);
      entries.set(index, better ? retrained : entries.get(index).confirmed());
      swaps += better ? 1 : 0;
    }
    return new Revision(new Catalogue(revised, entries), swaps);
  }

  /** Validated for the new belief. A baseline has no model, so it needs no retraining. */
  private static CatalogueEntry renewed(
      CatalogueEntry entry, Profiler profiler, Progress progress) {
    CatalogueEntry validated =
        entry.revalidated(profiler.profile(entry.choice(), entry.detector(), progress));
    return entry.detector().model() == null ? validated.confirmed() : validated;
  }

  /** Trains with the fast recipe, from the model in service unless the cell has moved too far. */
  static TrainedDetector learn(
      CatalogueEntry entry,
      CatalogueEntry.Origin origin,
      ReceiverBelief belief,
      Progress progress) {
    Model model = Objects.requireNonNull(entry.detector().model());
    if (model.posterior() != null
        || !Detectors.ALL.find(entry.choice().algorithm()).orElseThrow().learns()) {
      return Detectors.prepare(entry.choice(), belief, progress);
    }
    Model retrained =
        isPositive(model) && !Drift.isFar(origin.trainedOn(), belief.conditions())
            ? FastRecipe.retrain(model, belief, progress)
            : FastRecipe.train(model.schedule(), model.threshold(), belief, progress);
    return TrainedDetector.of(belief, retrained.withRefitRounds(model.refitRounds()));
  }

  private long seedFor(Conditions conditions) {
    long[] figures =
        DoubleStream.of(conditions.activity(), conditions.signalPower(), conditions.noiseVariance())
            .mapToLong(Double::doubleToLongBits)
            .toArray();
    return Rng.split(seed, "retraining", figures);
  }

  private static boolean isPositive(Model model) {
    return Arrays.stream(model.eta()).allMatch(eta -> eta > 0)
        && Arrays.stream(model.lambda()).allMatch(lambda -> lambda > 0);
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

  private CatalogueEntry retrained(
      CatalogueEntry entry, ReceiverBelief belief, Profiler profiler, Progress progress) {
    CatalogueEntry.Origin origin = entry.origin().orElseThrow();
    Conditions trainedOn = entry.choice().training(belief).conditions();
    // An entry that is tried again has a new error, and so learns from new slots.
    long trainingSeed = Rng.split(belief.seed(), "rival", Double.doubleToLongBits(entry.nmseDb()));
    TrainedDetector detector =
        learner.retrained(entry, origin, belief.with(trainedOn, trainingSeed), progress);
    return new CatalogueEntry(
        entry.choice(),
        detector,
        profiler.profile(entry.choice(), detector, progress),
        new CatalogueEntry.Origin(trainedOn, true));
  }

  /**
   * Whether the rival loses fewer packets at the load that it was trained for. If they tie, its
   * error there must be lower, by enough to outweigh any rise at the next higher load.
   */
  static boolean beats(CatalogueEntry retrained, CatalogueEntry current, ReceiverBelief belief) {
    Loads loads = retrained.profile().loads();
    int own =
        loads.nearest(
            Loads.usualSenders(belief.dimensions(), retrained.origin().orElseThrow().trainedOn()));
    // A slot that blows up is redone without the model, so its figures are not the rival's merit.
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
