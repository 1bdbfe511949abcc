package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.trainer.ChannelLikelihood.Parameters;
import dev.grantfree.core.Matrix;
import dev.grantfree.radio.ChannelModes;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.DelayProfile;
import dev.grantfree.radio.MultipathFading;
import dev.grantfree.radio.Propagation;
import dev.grantfree.radio.ReceivedPower;
import dev.grantfree.radio.ResourceGrid;
import dev.grantfree.receiver.EffectiveNoise;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.scenario.Assumptions;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/**
 * Learns a cell that is not ideal by maximising the {@link ChannelLikelihood}: its load and noise,
 * and the spread of its frequency offsets and delays unless the receiver was told of them.
 *
 * @param first what the receiver believed before the run
 */
record ChannelLearner(ReceiverBelief first, Assumptions.Channel assumed) {
  // An evaluation takes time in the cube of the pilot's rows.
  private static final int MOST_ROWS = 512;

  // Better spreads give better decisions, and those give better spreads.
  private static final int MOST_PASSES = 3;
  private static final int MOST_ITERATIONS = 60;

  // New spreads must gain so many nats, and so many for each sender and antenna.
  private static final double LEAST_GAIN = 20;
  private static final double LEAST_GAIN_OF_SENDER = 0.03;

  // The phase turns, over the whole pilot, from which the search for a spread may start.
  private static final double[] FIRST_TURNS = {0.003, 0.02, 0.1, 0.4};

  // Noise that is this much above the one told may be what a varying channel leaves.
  private static final double SUSPECT_NOISE = 1.2;

  /** What the observations show. */
  record Finding(Propagation propagation, Optional<ConditionsEstimate> conditions) {}

  Finding examine(ReceiverBelief believed, List<Matrix> observations, Progress progress) {
    boolean ideal = believed.propagation().isIdeal();
    Finding plain =
        new Finding(
            believed.propagation(),
            ideal ? ConditionsEstimate.of(believed, observations, progress) : Optional.empty());
    boolean suspect =
        plain
            .conditions
            .map(found -> !found.resolved() || hasMoreNoise(found.conditions()))
            .orElse(true);
    if (believed.dimensions().pilotLength() > MOST_ROWS
        || (ideal && !(suspect && (learnsOffsets() || learnsDelays())))) {
      return plain;
    }
    List<Matrix> typical =
        ConditionsEstimate.typical(observations, believed, new ReceivedPower(believed));
    ChannelModes told = first.noise().modes();
    Finding finding = plain;
    ReceiverBelief belief = believed;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      ChannelLikelihood likelihood = new ChannelLikelihood(belief, told, typical, progress);
      if (likelihood.senders() < 1) {
        break;
      }
      Parameters steady = maximise(likelihood, parametersOf(belief), false, progress);
      Parameters best = withBetterSpreads(likelihood, steady, progress);
      if (best.equals(steady) && belief.propagation().isIdeal()) {
        break;
      }
      belief = best.equals(steady) ? belief : belief.with(propagation(best));
      finding =
          new Finding(
              belief.propagation(),
              Optional.of(conditions(believed.with(belief.propagation()), best, likelihood)));
      if (best.equals(steady)) {
        break;
      }
      belief =
          belief.with(
              finding
                  .conditions
                  .orElseThrow()
                  .conditions()
                  .withActivity(believed.conditions().activity()));
    }
    return finding;
  }

  /**
   * Whether the receiver has found its cell to differ from what it was told, in more than the load.
   */
  boolean wasMisled(ReceiverBelief belief) {
    return assumed != Assumptions.Channel.KNOWN
        && (!belief.propagation().equals(first.propagation()) || hasMoreNoise(belief.conditions()));
  }

  /** In seconds; zero unless it was learned or told. */
  static double delaySpreadOf(Propagation propagation) {
    return propagation.fading() instanceof MultipathFading multipath ? multipath.delaySpread() : 0;
  }

  private boolean hasMoreNoise(Conditions found) {
    return found.noiseVariance() > SUSPECT_NOISE * first.conditions().noiseVariance();
  }

  private boolean learnsOffsets() {
    return assumed != Assumptions.Channel.KNOWN && first.dimensions().complex() && symbols() > 1;
  }

  private boolean learnsDelays() {
    return assumed == Assumptions.Channel.IDEAL
        && first.dimensions().complex()
        && grid().subcarriers() > 1;
  }

  private Parameters withBetterSpreads(
      ChannelLikelihood likelihood, Parameters steady, Progress progress) {
    double bandwidth = grid().spacingHz() * Math.min(grid().subcarriers(), grid().rows());
    Parameters start = steady;
    for (boolean ofOffsets : List.of(true, false)) {
      Parameters from = start;
      start =
          DoubleStream.of(FIRST_TURNS)
              .filter(
                  any ->
                      ofOffsets
                          ? learnsOffsets() && steady.offset() == 0
                          : learnsDelays() && steady.delaySpread() == 0)
              .mapToObj(
                  turn ->
                      new Parameters(
                          from.noise(),
                          from.power(),
                          ofOffsets ? turn / symbols() : from.offset(),
                          ofOffsets ? from.delaySpread() : turn / bandwidth))
              .reduce(
                  from,
                  (one, other) -> likelihood.at(other) > likelihood.at(one) + 1 ? other : one);
    }
    if (start.offset() + start.delaySpread() == 0) {
      return steady;
    }
    Parameters best = maximise(likelihood, start, true, progress);
    // Once a spread is known to exist, any clear gain may refine it.
    double needed =
        steady.offset() + steady.delaySpread() > 0
            ? LEAST_GAIN
            : Math.max(
                LEAST_GAIN,
                LEAST_GAIN_OF_SENDER
                    * likelihood.senders()
                    * first.dimensions().antennas()
                    / first.dimensions().points());
    return likelihood.at(best) > likelihood.at(steady) + needed ? best : steady;
  }

  /** Searches over the logarithms. A spread of zero stays zero. */
  private static Parameters maximise(
      ChannelLikelihood likelihood, Parameters start, boolean spreadsToo, Progress progress) {
    Function<double[], Parameters> scaled =
        logs ->
            new Parameters(
                start.noise() * Math.exp(logs[0]),
                start.power() * Math.exp(logs[1]),
                Math.min(0.5, start.offset() * (spreadsToo ? Math.exp(logs[2]) : 1)),
                start.delaySpread() * (spreadsToo ? Math.exp(logs[3]) : 1));
    int unknowns = spreadsToo ? 4 : 2;
    PointValuePair best =
        new SimplexOptimizer(new SimpleValueChecker(0, 0.3, MOST_ITERATIONS))
            .optimize(
                new ObjectiveFunction(
                    logs -> {
                      progress.stepped(0, Double.NaN);
                      return likelihood.at(scaled.apply(logs));
                    }),
                GoalType.MAXIMIZE,
                new InitialGuess(new double[unknowns]),
                new NelderMeadSimplex(unknowns, 0.5),
                MaxEval.unlimited());
    return scaled.apply(best.getPoint());
  }

  /** The spreads are those beyond what was told. */
  private Parameters parametersOf(ReceiverBelief belief) {
    EffectiveNoise noise = belief.noise();
    return new Parameters(
        Math.max(noise.withAllModes(), NumericLimits.LEAST_NOISE * noise.load()),
        belief.conditions().signalPower(),
        learnsOffsets() ? belief.propagation().impairments().frequencyOffset() : 0,
        learnsDelays() ? delaySpreadOf(belief.propagation()) : 0);
  }

  private Propagation propagation(Parameters found) {
    Propagation told = first.propagation();
    Propagation withOffsets = told.with(told.impairments().withFrequencyOffset(found.offset()));
    return found.delaySpread() == 0
        ? withOffsets
        : withOffsets.with(
            new MultipathFading(
                DelayProfile.EXPONENTIAL, found.delaySpread(), OptionalDouble.empty(), grid()));
  }

  /**
   * The believed noise changes by as much as the one found differs from all that the receiver
   * expects.
   */
  private static ConditionsEstimate conditions(
      ReceiverBelief believed, Parameters found, ChannelLikelihood likelihood) {
    Conditions old = believed.conditions();
    Conditions load =
        old.with(
            likelihood.senders() / likelihood.slots() / believed.dimensions().devices(),
            found.power(),
            old.noiseVariance());
    double expected = believed.with(load).noise().withAllModes();
    double noise =
        Drift.noiseDiffers(expected, found.noise())
                && found.noise() > NumericLimits.LEAST_NOISE * believed.noise().load()
            ? Math.max(
                old.noiseVariance() + found.noise() - expected,
                old.noiseVariance() * Math.min(1, found.noise() / expected))
            : old.noiseVariance();
    return new ConditionsEstimate(load.withNoise(noise), likelihood.senders(), true);
  }

  private ResourceGrid grid() {
    return first.propagation().grid();
  }

  private int symbols() {
    return grid().symbol(grid().rows() - 1) + 1;
  }
}
