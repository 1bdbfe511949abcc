package dev.grantfree.recover.fitting;

import dev.grantfree.receiver.Decision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;

/**
 * Lets least squares, OMP and the LASSO compete with the learned layers' fit of an observation.
 *
 * <p>Each proposes a set of devices, which {@link SubsetSearch} improves, and the set with the best
 * {@link Evidence} wins: without noise the sparsest, and with noise one in which every device pays
 * for itself. If no set does clearly better than a dense X, a choice of devices would be a guess,
 * and the LASSO or least squares has less error. Thread-safe.
 */
public final class FitSelector {
  /** The nats by which a set of devices must beat a dense X, and more for each device. */
  private static final double STANDS_OUT = 3;

  private static final double STANDS_OUT_PER_DEVICE = 0.25;

  /** Costs this close belong to the same set of devices, or to one as good. */
  private static final double SAME_COST = 1;

  /** Every so many of the LASSO's solutions propose a set. */
  private static final int LASSO_STRIDE = 3;

  /** A device must add this multiple of an exact fit's residual to Y to count as a sender. */
  private static final double SIGNIFICANT = 100;

  /** The share of the energy that least squares in doubles leaves of data stored as floats. */
  private static final double DATA_ROUNDING = 1e-13;

  /** If A has more entries, the LASSO is not tried once a fit is noiseless. */
  private static final double LARGE = 2e4;

  /** From this share of the columns on, the fit of least norm loses little of a dense X. */
  private static final double NEARLY_FULL_RANK = 0.85;

  /** The observations, at most, from which a common ridge is taken. */
  private static final int SAMPLE = 256;

  private final IndependentEquations equations;
  private final OptionalDouble noise;
  private final OptionalDouble falseAlarm;

  /** Holds the one entry of {@link #ridge}, which is then made once however many threads ask. */
  private final Map<UnitColumns, Optional<Ridge>> factors = new ConcurrentHashMap<>();

  /** The winning fit. */
  public record Selection(SignalRows signal, int[] detected, Trust trust) {
    /** This in place of {@code fit}, with its residual in the user's own equations. */
    public Fit replace(Fit fit, SignalModel model, double[] observation) {
      double residual = model.residualEnergy(observation, signal);
      boolean rescued = fit.status() == Decision.Status.FAILED && signal.size() > 0;
      Decision.Status status = rescued ? Decision.Status.REDONE : fit.status();
      double energy = SignalModel.energy(observation);
      return new Fit(signal, detected, fit.scores(), status, fit.hasSignal(), energy, residual);
    }
  }

  /** The variance of the noise and the rate of false alarms are those that the user has stated. */
  public FitSelector(
      IndependentEquations equations, OptionalDouble noise, OptionalDouble falseAlarm) {
    this.equations = equations;
    this.noise = noise;
    this.falseAlarm = falseAlarm;
  }

  /**
   * Keeps a fit's X as it is, and says how far it can be trusted. An exact X names its senders
   * better than any threshold, unless the user has asked for a rate of false alarms.
   */
  public Selection judge(double[] observation, Fit fit) {
    Evidence evidence = Evidence.of(equations, observation, noise);
    SignalRows signal = fit.signal();
    Trust trust = Trust.of(evidence, signal);
    if (trust != Trust.EXACT || falseAlarm.isPresent()) {
      return new Selection(signal, fit.detected(), trust);
    }
    double rounding = Fit.ROUNDING * evidence.energy();
    SignalRows senders =
        signal.filter(
            k ->
                equations.columns().strength(signal, k) > rounding
                    || ArrayUtils.contains(fit.detected(), signal.devices()[k]));
    return new Selection(signal, senders.devices(), trust);
  }

  public Selection decide(double[] observation, SignalRows learned) {
    Evidence evidence = Evidence.of(equations, observation, noise);
    if (evidence.energy() == 0) {
      return new Selection(SignalRows.none(learned.planes()), new int[0], Trust.EXACT);
    }
    Optional<SignalRows> plain = equations.leastSquares(observation);
    Optional<SignalRows> onlyFit = plain.flatMap(signal -> exact(evidence, signal.devices()));
    if (onlyFit.isPresent()) {
      return judged(evidence, onlyFit.get());
    }
    SubsetSearch search = new SubsetSearch(evidence);
    Subset best = search.strongest(learned);
    boolean clear = standsOut(best, evidence.cost(0, evidence.energy(), 0));
    int steps = clear ? best.size() + best.size() / 2 + 2 : equations.rank();
    Subset greedy = search.greedy(false, steps);
    boolean agreed = clear && Math.abs(greedy.cost() - best.cost()) < SAME_COST;
    best = cheaper(best, greedy);
    List<LassoPath.PathPoint> lasso = List.of();
    if (!agreed && !(isNoiseless(evidence, best) && isLarge())) {
      lasso = LassoPath.of(evidence);
      best = cheaper(best, search.greedy(true, equations.rank()));
      for (int i = lasso.size() - 1; i >= 0; i -= LASSO_STRIDE) {
        best = cheaper(best, search.strongest(lasso.get(i).signal()));
      }
      best = cheaper(best, plain.map(search::strongest).orElse(best));
    }
    Optional<SignalRows> exact = sparsestExact(evidence, best, learned);
    return exact.isPresent()
        ? judged(evidence, exact.get())
        : inexact(evidence, best, lasso, plain);
  }

  /**
   * With an invertible matrix one observation says little about noise, and some dense X look sparse
   * by chance. So all observations together decide the ridge. If they show no noise and most X are
   * dense, least squares is right for every one.
   */
  public List<Selection> reconcile(List<Selection> selections, IntFunction<double[]> observations) {
    int[] open =
        IntStream.range(0, selections.size())
            .filter(i -> selections.get(i).trust != Trust.EXACT)
            .toArray();
    long dense = selections.stream().filter(one -> one.trust == Trust.NOT_SPARSE).count();
    if (!equations.invertible() || dense == 0) {
      return selections;
    }
    IntFunction<Evidence> evidence = i -> Evidence.of(equations, observations.apply(i), noise);
    List<Evidence> sample = Arrays.stream(open).limit(SAMPLE).mapToObj(evidence).toList();
    double common = ridge().map(all -> all.common(sample)).orElse(0.0);
    if (common == 0 && 2 * dense <= open.length) {
      return selections;
    }
    List<Selection> revised = new ArrayList<>(selections);
    for (int i : open) {
      if (common == 0 || selections.get(i).trust == Trust.NOT_SPARSE) {
        SignalRows signal =
            common == 0
                ? equations.leastSquares(observations.apply(i)).orElseThrow()
                : ridge().orElseThrow().signal(evidence.apply(i), common);
        int[] detected = falseAlarm.isEmpty() ? signal.devices() : selections.get(i).detected;
        revised.set(i, new Selection(signal, detected, Trust.NOT_SPARSE));
      }
    }
    return revised;
  }

  /** Factored when first needed, as noiseless sparse data never needs it. */
  private Optional<Ridge> ridge() {
    return factors.computeIfAbsent(equations.columns(), Ridge::of);
  }

  private boolean isLarge() {
    return (double) equations.rank() * equations.unknowns() > LARGE;
  }

  private static boolean isNoiseless(Evidence evidence, Subset subset) {
    return subset.misfit() < 100 * Fit.ROUNDING * evidence.energy();
  }

  /** The layers' own fit counts too: it may hold devices too weak for {@link Subset} to see. */
  private Optional<SignalRows> sparsestExact(Evidence evidence, Subset best, SignalRows learned) {
    Optional<SignalRows> found =
        isNoiseless(evidence, best) ? exact(evidence, best.devices()) : Optional.empty();
    double left = found.map(evidence::residual).orElse(evidence.energy());
    if (left < SIGNIFICANT * Fit.DOUBLE_ROUNDING * evidence.energy()
        || evidence.residual(learned) > Math.min(left, Fit.ROUNDING * evidence.energy())) {
      return found;
    }
    return exact(evidence, learned.devices())
        .filter(own -> found.isEmpty() || SIGNIFICANT * evidence.residual(own) < left)
        .or(() -> found);
  }

  /** Least squares on those of the devices that it needs, if that is exact and no accident. */
  private Optional<SignalRows> exact(Evidence evidence, int[] devices) {
    UnitColumns columns = equations.columns();
    SignalRows all =
        devices.length == equations.unknowns()
            ? equations
                .leastSquares(evidence.observation())
                .orElseGet(() -> new Basis(columns, devices).leastSquares(evidence.observation()))
            : new Basis(columns, devices).leastSquares(evidence.observation());
    double residual = evidence.residual(all);
    if (residual > DATA_ROUNDING * evidence.energy()) {
      return Optional.empty();
    }
    // A fit that uses up the equations leaves nothing to show how large the rounding is.
    boolean spare = all.size() < equations.model().pilotLength();
    double rounding = Math.max(residual, 1e4 * Fit.DOUBLE_ROUNDING * evidence.energy());
    double least = spare ? SIGNIFICANT * rounding : 1e-20 * evidence.energy();
    int[] needed = all.filter(k -> columns.strength(all, k) > least).devices();
    if (needed.length < all.size()) {
      return exact(evidence, needed);
    }
    boolean finished = residual < 1e4 * Fit.DOUBLE_ROUNDING * evidence.energy();
    return Optional.of(all)
        .filter(fit -> finished || devices.length < equations.unknowns())
        .filter(fit -> Trust.beyondChance(evidence, fit.size(), residual / evidence.energy()));
  }

  private static Selection judged(Evidence evidence, SignalRows signal) {
    return new Selection(signal, signal.devices(), Trust.of(evidence, signal));
  }

  private Selection inexact(
      Evidence evidence, Subset best, List<LassoPath.PathPoint> lasso, Optional<SignalRows> plain) {
    Optional<Ridge.Solution> dense =
        ridge()
            .map(all -> all.solve(evidence))
            .or(() -> plain.map(signal -> Ridge.plain(evidence, signal)));
    double denseCost =
        Math.min(
            evidence.cost(0, evidence.energy(), 0),
            dense.map(Ridge.Solution::cost).orElse(Double.POSITIVE_INFINITY));
    if (standsOut(best, denseCost)) {
      SignalRows signal = best.signal();
      return new Selection(
          signal, detected(evidence, best, signal), Trust.ofNoisy(best, equations.columns()));
    }
    // With many dependent columns the LASSO is the better guess, unless a dense X is far likelier.
    boolean nearlyFull = equations.rank() >= NEARLY_FULL_RANK * equations.unknowns();
    double margin = nearlyFull ? -STANDS_OUT : STANDS_OUT_PER_DEVICE * equations.rank();
    if (dense.isPresent() && best.cost() > denseCost + margin) {
      SignalRows signal = dense.get().signal();
      Trust trust = plain.isPresent() ? Trust.NOT_SPARSE : Trust.LEAST_NORM;
      return new Selection(signal, detected(evidence, best, signal), trust);
    }
    LassoPath.PathPoint point =
        Collections.min(
            lasso.isEmpty() ? LassoPath.of(evidence) : lasso,
            Comparator.comparingDouble(LassoPath.PathPoint::risk));
    // Where both choose the same devices, shrinking only adds bias.
    boolean agreed = Arrays.equals(point.signal().devices(), best.signal().devices());
    SignalRows signal = agreed ? best.signal() : point.signal();
    double least = point.penalty() * point.penalty();
    SignalRows strong = signal.filter(k -> equations.columns().strength(signal, k) > least);
    return new Selection(signal, detected(evidence, best, strong), Trust.UNRESOLVED);
  }

  /** The rows of X, or the devices that pass a χ² test at the user's rate of false alarms. */
  private int[] detected(Evidence evidence, Subset best, SignalRows signal) {
    if (falseAlarm.isEmpty()) {
      return signal.devices();
    }
    SignalModel model = equations.model();
    double quantile =
        new ChiSquaredDistribution(null, model.planes())
            .inverseCumulativeProbability(1 - falseAlarm.getAsDouble());
    double variance = evidence.noiseVariance(best.misfit(), model.pilotLength());
    return best.worthMoreThan(quantile * variance / model.parts());
  }

  private static boolean standsOut(Subset subset, double denseCost) {
    return subset.cost() < denseCost - STANDS_OUT - STANDS_OUT_PER_DEVICE * subset.size();
  }

  private static Subset cheaper(Subset first, Subset second) {
    return second.cost() < first.cost() ? second : first;
  }
}
