package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.SlotPrior;
import dev.grantfree.receiver.estimation.ActivityPosterior;
import dev.grantfree.receiver.estimation.CompressedRecovery;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Shortlist;
import dev.grantfree.receiver.unfolded.layers.SafeSteps;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.PosteriorConstants;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The posterior layers of a {@link Model}, for one observation at a time. In each layer, every
 * access point computes its {@link DecoupledObservations}, and the {@link ActivityPosterior} takes
 * a step. An exact layer observes all columns and renews the shortlist; the other layers observe
 * only the shortlist.
 */
public final class PosteriorLayers implements Recovery {
  // A column with a lower probability gets no place on a shortlist.
  private static final float UNLISTED_PROBABILITY = 1e-3f;

  private static final double WIDE_SPREAD = 1e4;

  // Without a refit, the safe steps leave many silent devices in the estimate.
  private static final int SAFE_REFIT_ROUNDS = 8;

  // Whitening is used if a layer then costs at most this many products with Aᴴ.
  private static final double WHITENING_SWEEPS = 3;

  // With several access points, whitening misses a tenth as many senders as AMP's Onsager term, so
  // it is used up to this pilot length whatever it costs.
  private static final int MOST_SYMBOLS_AMONG_POINTS = 128;

  private static final int LONG_PERIOD = 4;

  private final ReceiverBelief belief;
  private final boolean wideGains;
  private final Model model;
  private final PosteriorConstants constants;

  private final Multiplier multiplier;
  private final CovarianceFactor factor;
  private final SafeSteps safeSteps;
  private final ActivityPosterior posterior;
  private final DecoupledObservations[] points;
  private final Shortlist shortlist = new Shortlist();
  private final boolean[] listed;
  private final int longestList;

  /** The arrays of {@code model} are read anew in every layer, as training needs. */
  public PosteriorLayers(ReceiverBelief belief, Model model) {
    this(belief, model, null);
  }

  private PosteriorLayers(ReceiverBelief belief, Model model, @Nullable PosteriorLayers twin) {
    Dimensions dimensions = belief.dimensions();
    this.belief = belief;
    this.model = model;
    this.constants = Objects.requireNonNull(model.posterior());

    this.multiplier = twin == null ? new Multiplier() : twin.multiplier;
    this.factor =
        twin == null
            ? new CovarianceFactor(
                constants.whitened() ? dimensions.pilotLength() : 1,
                dimensions.complex(),
                multiplier)
            : twin.factor;
    this.wideGains = dimensions.points() > 1 || belief.gains().spread() > WIDE_SPREAD;
    this.safeSteps = new SafeSteps(belief, SAFE_REFIT_ROUNDS);
    this.posterior = new ActivityPosterior(belief);
    this.points =
        AccessPoint.allOf(belief).stream()
            .map(this::observationsAt)
            .toArray(DecoupledObservations[]::new);
    this.listed = new boolean[dimensions.columns()];
    this.longestList =
        constants.whitened() && !wideGains
            ? (int)
                Math.max(
                    2 * dimensions.pilotLength(),
                    3 * belief.conditions().activity() * dimensions.devices())
            : dimensions.withRank(1).columns();
  }

  /** Exact layers with the theory's constants. */
  public static Recovery untrained(ReceiverBelief belief, int layers) {
    Model model = StartingModels.posterior(Schedule.exact(layers), whitens(belief.outline()));
    return CompressedRecovery.of(belief, own -> new PosteriorLayers(own, model));
  }

  /** Whether posterior layers are whitened in this cell. */
  public static boolean whitens(CellOutline cell) {
    double symbols = cell.dimensions().pilotLength();
    double layer =
        symbols
            * symbols
            * (1.7 * cell.senders() * cell.dimensions().layout().rank() + symbols / 6)
            * (cell.dimensions().complex() ? 4 : 1);
    return layer <= WHITENING_SWEEPS * cell.sweepCost() * cell.dimensions().layout().delays()
        || (cell.dimensions().points() > 1 && symbols <= MOST_SYMBOLS_AMONG_POINTS);
  }

  /**
   * Whether this schedule's layers are whitened. Several modes make that dear, so a long period,
   * which is there to save work, does without.
   */
  public static boolean whitens(CellOutline cell, Schedule schedule) {
    return whitens(cell)
        && (cell.dimensions().layout().rank() == 1
            || cell.dimensions().points() > 1
            || schedule.period() < LONG_PERIOD);
  }

  /** The same layers for another observation on this thread, sharing this one's working space. */
  public PosteriorLayers twin() {
    return new PosteriorLayers(belief, model, this);
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    long before = multiplier.multiplyAdds();
    int last = model.schedule().layers() - 1;
    start(observation, decision.prior());
    for (int layer = 0; layer <= last; layer++) {
      observe(layer);
      step(layer);
    }
    posterior.score(model.lambda()[last], constants.weight()[last], decision.scores());
    if (points.length < belief.dimensions().points()) {
      Arrays.fill(decision.signal().data(), 0);
    }
    double left = 0;
    for (DecoupledObservations point : points) {
      point.shrink(posterior, listed);
      // A single base station with one mode has the refit for this.
      left +=
          points.length > 1 || belief.layout().rank() > 1
              ? point.refitIfStrong(posterior, listed)
              : point.residual();
      point.accessPoint.write(point.signal, decision.signal());
    }
    long work = multiplier.multiplyAdds() - before;
    if (SafeSteps.blownUp(left, Residuals.energy(observation.data()))) {
      redo(observation, decision, work);
    } else {
      decision.finish(Decision.Status.RECOVERED, left, work);
    }
  }

  /**
   * The safe steps score on a scale of their own, so one layer's evidence replaces their scores.
   */
  private void redo(Matrix observation, Decision decision, long wasted) {
    safeSteps.redo(observation, decision, wasted);
    if (decision.status() == Decision.Status.FAILED) {
      return;
    }
    long before = multiplier.multiplyAdds();
    posterior.observeAll();
    for (DecoupledObservations point : points) {
      OnsagerObservations settled = new OnsagerObservations(point.accessPoint, multiplier);
      settled.startFrom(observation, decision.signal());
      settled.observe(posterior, listed, true);
      settled.report(posterior);
    }
    posterior.combineColumns();
    posterior.score(1, 1, decision.scores());
    decision.finish(
        Decision.Status.REDONE,
        decision.residualEnergy(),
        decision.work() + multiplier.multiplyAdds() - before);
  }

  public void start(Matrix observation, SlotPrior prior) {
    posterior.reset(prior);
    shortlist.clear();
    Arrays.fill(listed, false);
    for (DecoupledObservations point : points) {
      point.start(observation);
    }
  }

  /** The first half of a layer, which gathers the evidence. */
  public ActivityPosterior observe(int layer) {
    boolean sweep = model.schedule().isExact(layer);
    if (sweep) {
      posterior.observeAll();
    } else {
      posterior.observeOnly(shortlist);
    }
    for (DecoupledObservations point : points) {
      point.observe(posterior, listed, sweep);
      point.report(posterior);
    }
    posterior.combineColumns();
    return posterior;
  }

  /** The second half of a layer. */
  public void step(int layer) {
    posterior.step(
        model.eta()[layer],
        model.lambda()[layer],
        constants.weight()[layer],
        constants.offset()[layer]);
    Schedule schedule = model.schedule();
    if (!schedule.shortlisted()) {
      renewShortlist(longestList, ActivityPosterior.NEGLIGIBLE);
    } else if (schedule.isExact(layer)) {
      renewShortlist(schedule.sketchSize(), UNLISTED_PROBABILITY);
    }
    for (DecoupledObservations point : points) {
      point.stepped(posterior, listed);
    }
  }

  private void renewShortlist(int most, float least) {
    shortlist.renew(posterior.probabilities(), most * belief.layout().rank(), least);
    Arrays.fill(listed, false);
    for (int k = 0; k < shortlist.size(); k++) {
      listed[shortlist.columns()[k]] = true;
    }
  }

  private DecoupledObservations observationsAt(AccessPoint point) {

    return constants.whitened()
        ? new WhitenedObservations(point, wideGains, factor, multiplier)
        : new OnsagerObservations(point, multiplier);
  }
}
