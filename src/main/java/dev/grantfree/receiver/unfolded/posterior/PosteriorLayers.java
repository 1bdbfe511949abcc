package dev.grantfree.receiver.unfolded.posterior;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.estimation.Chances;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.estimation.Shortlist;
import dev.grantfree.receiver.kernel.AccessPoint;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.PosteriorConstants;
import dev.grantfree.receiver.unfolded.layers.SafeSteps;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The posterior layers of a {@link Model}, for one observation at a time. In a layer, every access
 * point takes its {@link Views}, and the {@link Chances} take a step. An exact layer sweeps all
 * columns and renews the shortlist; the others see only the shortlist.
 */
public final class PosteriorLayers implements Recovery {
  // A column below this chance is worth no place on a shortlist.
  private static final float UNLISTED_CHANCE = 1e-3f;

  private static final double WIDE_SPREAD = 1e4;

  private final Kernel kernel;
  private final boolean wideGains;
  private final Model model;
  private final PosteriorConstants constants;
  private final Conditions believed;
  private final Multiplier multiplier;
  private final CovarianceFactor factor;
  private final SafeSteps safeSteps;
  private final Chances chances;
  private final Views[] points;
  private final Shortlist shortlist = new Shortlist();
  private final boolean[] listed;
  private final int longestList;
  private final float[] residual;

  /** The arrays of {@code model} are read anew in every layer, as training needs. */
  public PosteriorLayers(Kernel kernel, Model model, Conditions believed) {
    this(kernel, model, believed, null);
  }

  private PosteriorLayers(
      Kernel kernel, Model model, Conditions believed, @Nullable PosteriorLayers twin) {
    Uplink uplink = kernel.uplink();
    this.kernel = kernel;
    this.model = model;
    this.constants = Objects.requireNonNull(model.posterior());
    this.believed = believed;
    this.multiplier = twin == null ? new Multiplier() : twin.multiplier;
    this.factor =
        twin == null
            ? new CovarianceFactor(
                constants.whitened() ? uplink.pilotLength() : 1, uplink.complex(), multiplier)
            : twin.factor;
    this.wideGains = uplink.points() > 1 || uplink.gainSpread() > WIDE_SPREAD;
    this.safeSteps = new SafeSteps(kernel, 0);
    this.chances = new Chances(new Knowledge(uplink, believed));
    this.points = kernel.points().stream().map(this::viewsOf).toArray(Views[]::new);
    this.listed = new boolean[uplink.columns()];
    this.longestList =
        constants.whitened() && !wideGains
            ? (int) Math.max(2 * uplink.pilotLength(), 3 * believed.activity() * uplink.devices())
            : uplink.columns();
    this.residual = new float[points[0].observed.data().length];
  }

  /** The same layers for one more observation on this thread, which share their working space. */
  public PosteriorLayers twin() {
    return new PosteriorLayers(kernel, model, believed, this);
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    long before = multiplier.multiplyAdds();
    int last = model.schedule().layers() - 1;
    start(observation);
    for (int layer = 0; layer <= last; layer++) {
      look(layer);
      step(layer);
    }
    chances.score(model.lambda()[last], constants.weight()[last], decision.scores());
    if (points.length < kernel.uplink().points()) {
      Arrays.fill(decision.signal().data(), 0);
    }
    double left = 0;
    for (Views views : points) {
      views.shrink(chances, listed);
      views.point.write(views.signal, decision.signal());
      left += views.residual(residual);
    }
    long work = multiplier.multiplyAdds() - before;
    if (SafeSteps.blownUp(left, Residuals.energy(observation.data()))) {
      safeSteps.redo(observation, decision, work);
    } else {
      decision.finish(Decision.Status.RECOVERED, left, work);
    }
  }

  public void start(Matrix observation) {
    chances.reset();
    shortlist.clear();
    Arrays.fill(listed, false);
    for (Views views : points) {
      views.start(observation);
    }
  }

  /** The first half of a layer, which gathers the evidence. */
  public Chances look(int layer) {
    boolean sweep = model.schedule().isExact(layer);
    if (sweep) {
      chances.lookAtAll();
    } else {
      chances.lookAt(shortlist);
    }
    for (Views views : points) {
      views.look(chances, listed, sweep);
      views.report(chances);
    }
    chances.weighDelays();
    return chances;
  }

  /** The second half of a layer. */
  public void step(int layer) {
    chances.step(
        model.eta()[layer],
        model.lambda()[layer],
        constants.weight()[layer],
        constants.offset()[layer]);
    Schedule schedule = model.schedule();
    if (!schedule.shortlisted()) {
      renewShortlist(longestList, Chances.NEGLIGIBLE);
    } else if (schedule.isExact(layer)) {
      renewShortlist(schedule.sketchSize(), UNLISTED_CHANCE);
    }
    for (Views views : points) {
      views.stepped(chances, listed);
    }
  }

  private void renewShortlist(int most, float least) {
    shortlist.renew(chances.chances(), most, least);
    Arrays.fill(listed, false);
    for (int k = 0; k < shortlist.size(); k++) {
      listed[shortlist.devices()[k]] = true;
    }
  }

  private Views viewsOf(AccessPoint point) {
    Knowledge knowledge = point.knowledge(believed);
    return constants.whitened()
        ? new WhitenedViews(point, knowledge, wideGains, factor, multiplier)
        : new OnsagerViews(point, knowledge, multiplier);
  }
}
