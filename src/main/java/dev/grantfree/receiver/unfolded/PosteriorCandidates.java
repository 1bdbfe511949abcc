package dev.grantfree.receiver.unfolded;

import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.PhaseTransition;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.receiver.unfolded.posterior.PosteriorLayers;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The configurations with posterior layers, which trade work for accuracy by P, l and T together.
 */
record PosteriorCandidates(IstaFamily family, FixedSettings fixed, CellOutline cell) {
  /** P, T, and the shortlist's length l as a multiple of the mean number of senders. */
  private record Candidate(int period, double senders, int layers) {}

  private static final List<Candidate> WHITENED =
      List.of(
          new Candidate(3, 1.6, 3),
          new Candidate(2, 1.6, 4),
          new Candidate(2, 2, 4),
          new Candidate(3, 2, 5),
          new Candidate(3, 2.5, 6),
          new Candidate(2, 2.5, 10),
          new Candidate(3, 4, 14));
  private static final List<Candidate> ONSAGER =
      List.of(
          new Candidate(3, 2, 3),
          new Candidate(3, 3, 6),
          new Candidate(4, 3, 10),
          new Candidate(3, 4, 14),
          new Candidate(1, 6, 24));
  // What a sender's modes leave over makes other devices look likely, so these have longer lists.
  private static final List<Candidate> WITH_MODES =
      List.of(
          new Candidate(3, 2, 3),
          new Candidate(4, 3, 8),
          new Candidate(2, 2, 4),
          new Candidate(5, 4, 10),
          new Candidate(3, 2, 6),
          new Candidate(3, 2, 8),
          new Candidate(2, 2.5, 10),
          new Candidate(3, 4, 14));
  private static final List<Integer> UNSKETCHED_LAYERS = List.of(1, 2, 4, 7, 12, 24);

  // Below this SNR after correlation with the pilot, the soft threshold's bias loses senders.
  private static final double LOW_SNR = 300;

  // A load is heavy from this share of the phase transition of soft thresholds.
  private static final double HEAVY_LOAD = 0.8;
  // A refit fails once the senders exceed this share of the pilot symbols.
  private static final double BEYOND_REFIT = 0.7;

  /** Whether posterior layers may beat soft thresholds with a refit. */
  boolean worthTrying() {
    Conditions believed = cell.believed();
    double capacity =
        PhaseTransition.senders(
            cell.dimensions().columns(),
            cell.dimensions().pilotLength(),
            cell.dimensions().planes());
    return cell.usefulRank() > 1
        || cell.dimensions().points() > 1
        || cell.dimensions().layout().delays() > 1
        || PosteriorLayers.whitens(cell)
        || cell.senders() > HEAVY_LOAD * capacity
        || cell.dimensions().pilotLength() * believed.signalPower()
            < LOW_SNR * believed.noiseVariance();
  }

  /** Whether soft thresholds are not even worth training. */
  boolean unrivalled() {
    return cell.usefulRank() > 1
        || cell.dimensions().points() > 1
        || cell.senders()
            > (PosteriorLayers.whitens(cell) ? BEYOND_REFIT : 1) * cell.dimensions().pilotLength();
  }

  List<Configuration> configurations() {
    boolean unsketched = family.period().orElse(fixed.period().orElse(0)) == 1;
    Stream<Schedule> schedules =
        unsketched
            ? UNSKETCHED_LAYERS.stream()
                .map(layers -> Schedule.exact(fixed.layers().orElse(layers)))
            : (!PosteriorLayers.whitens(cell)
                    ? ONSAGER
                    : cell.usefulRank() > 1 ? WITH_MODES : WHITENED)
                .stream().map(this::withFixed);
    // Of equal schedules the last is kept, so that the most thorough stays at the end.
    List<Schedule> all = schedules.toList();
    return IntStream.range(0, all.size())
        .filter(i -> all.lastIndexOf(all.get(i)) == i)
        .<Configuration>mapToObj(
            i ->
                new IstaConfiguration(
                    family,
                    all.get(i),
                    ThresholdRule.POSTERIOR,
                    fixed.refit().orElse(0),
                    Recipe.FAST,
                    fixed.stopsEarly()))
        .toList();
  }

  private Schedule withFixed(Candidate candidate) {
    boolean sketchAskedFor = fixed.sketchSize().isPresent() || fixed.sketch().isPresent();
    int period =
        fixed
            .period()
            .orElse(sketchAskedFor ? Math.max(candidate.period(), 2) : candidate.period());
    int size = cell.shortlistLength(candidate.senders());
    return new Schedule(
        period,
        SketchKind.SHORTLIST,
        fixed.sketchSize().orElse(size),
        fixed.layers().orElse(candidate.layers()));
  }
}
