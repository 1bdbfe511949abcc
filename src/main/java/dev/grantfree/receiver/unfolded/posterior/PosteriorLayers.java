package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Deadline;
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
 *
 * <p>A model may have an {@link EarlyStop}. Its whitened layers then also give the place of each
 * column that they rule out to the next likeliest.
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
  // A column that a sweep lifts above this probability is looked at exactly before the layers end.
  private static final float NOMINATED = 5e-3f;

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

  private final Shortlist likely = new Shortlist();
  private final EarlyStop stop;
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
    this.stop = new EarlyStop(model.schedule());
    this.points =
        AccessPoint.allOf(belief).stream()
            .map(this::observationsAt)
            .toArray(DecoupledObservations[]::new);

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
    if (model.stopsEarly()) {
      runUntilSettled(decision.deadline());
    } else {
      for (int layer = 0; layer <= last; layer++) {
        observe(layer);
        step(layer);
      }
    }
    posterior.score(model.lambda()[last], constants.weight()[last], decision.scores());
    if (stop.wasCutShort()) {
      posterior.keepLikely(decision.scores());
    }
    if (points.length < belief.dimensions().points()) {
      Arrays.fill(decision.signal().data(), 0);
    }
    double left = 0;
    for (DecoupledObservations point : points) {
      point.shrink(posterior, shortlist);
      // A single base station with one mode has the refit for this.
      left +=
          points.length > 1 || belief.layout().rank() > 1
              ? point.refitIfStrong(posterior, shortlist)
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

  private void runUntilSettled(Deadline deadline) {
    Schedule schedule = model.schedule();
    // Only then does a layer on the shortlist know more of a column than a sweep does.
    boolean approximates = constants.whitened() && !wideGains && schedule.shortlisted();
    stop.start(deadline);
    for (int layer = 0; layer < schedule.layers(); ) {
      boolean sweep = schedule.isExact(layer);
      long before = multiplier.multiplyAdds();
      observe(layer, sweep && stop.settled() && schedule.shortlisted());
      move(layer);
      boolean nominated = sweep && approximates && nominates();
      renew(layer);
      layer =
          stop.after(
              layer, multiplier.multiplyAdds() - before, layer > 0 && isSettled(), nominated);
    }
    if (stop.settled()) {
      posterior.completeStep();
    }
  }

  private boolean isSettled() {
    boolean settled = posterior.settled();
    for (DecoupledObservations point : points) {
      settled = settled && point.isSteady(posterior);
    }
    return settled;
  }

  /** Whether a column that is not listed has become likely enough for a closer look. */
  private boolean nominates() {
    likely.renew(posterior.probabilities(), Integer.MAX_VALUE, NOMINATED);
    for (int k = 0; k < likely.size(); k++) {
      if (!shortlist.contains(likely.columns()[k])) {
        return true;
      }
    }
    return false;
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
      settled.observe(posterior, shortlist, true);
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
    for (DecoupledObservations point : points) {
      point.start(observation);
    }
  }

  /** The first half of a layer, which gathers the evidence. */
  public ActivityPosterior observe(int layer) {
    return observe(layer, false);
  }

  private ActivityPosterior observe(int layer, boolean afterSettling) {
    boolean sweep = model.schedule().isExact(layer);
    if (sweep) {
      posterior.observeAll();
    } else {
      posterior.observeOnly(shortlist);
    }
    for (DecoupledObservations point : points) {
      if (afterSettling) {
        point.sweepSettled(posterior, shortlist);
      } else {
        point.observe(posterior, shortlist, sweep);
      }
      point.report(posterior);
    }
    posterior.combineColumns();
    return posterior;
  }

  /** The second half of a layer. */
  public void step(int layer) {
    move(layer);
    renew(layer);
  }

  private void move(int layer) {
    posterior.step(
        model.eta()[layer],
        model.lambda()[layer],
        constants.weight()[layer],
        constants.offset()[layer]);
  }

  private void renew(int layer) {
    Schedule schedule = model.schedule();
    if (!schedule.shortlisted()) {
      renewShortlist(longestList, ActivityPosterior.NEGLIGIBLE);
    } else if (schedule.isExact(layer) || (model.stopsEarly() && constants.whitened())) {
      renewShortlist(schedule.sketchSize(), UNLISTED_PROBABILITY);
    }
    for (DecoupledObservations point : points) {
      point.stepped(posterior, shortlist);
    }
  }

  private void renewShortlist(int most, float least) {
    shortlist.renew(posterior.probabilities(), most * belief.layout().rank(), least);
  }

  private DecoupledObservations observationsAt(AccessPoint point) {
    return constants.whitened()
        ? new WhitenedObservations(point, wideGains, model.stopsEarly(), factor, multiplier)
        : new OnsagerObservations(point, multiplier);
  }
}
