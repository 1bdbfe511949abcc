package dev.grantfree.receiver.unfolded.model;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of unfolded layers. The arrays are not to be changed.
 *
 * @param refitRounds the most times that the refit may add and drop devices; 0 for no refit
 * @param eta each layer's step size
 * @param lambda each layer's threshold; see {@link ThresholdRule}
 * @param stopsEarly whether posterior layers end once they have settled
 * @param posterior only with posterior layers, where η is a damping factor and λ scales the noise
 */
public record Model(
    Schedule schedule,
    ThresholdRule threshold,
    int refitRounds,
    double[] eta,
    double[] lambda,
    @Nullable PosteriorConstants posterior,
    boolean stopsEarly) {
  public Model {
    if (eta.length != schedule.layers() || lambda.length != schedule.layers()) {
      throw new IllegalArgumentException("eta and lambda need one value for each layer");
    }
  }

  public Model(
      Schedule schedule, ThresholdRule threshold, int refitRounds, double[] eta, double[] lambda) {
    this(schedule, threshold, refitRounds, eta, lambda, null, false);
  }

  /** The same step size and threshold in every layer. */
  public static Model uniform(Schedule schedule, ThresholdRule rule, double eta, double lambda) {
    double[] etas = new double[schedule.layers()];
    double[] lambdas = new double[schedule.layers()];
    Arrays.fill(etas, eta);
    Arrays.fill(lambdas, lambda);
    return new Model(schedule, rule, 0, etas, lambdas);
  }

  public Model withRefitRounds(int rounds) {
    return new Model(schedule, threshold, rounds, eta, lambda, posterior, stopsEarly);
  }

  /** Only posterior layers can stop early. */
  public Model stoppingEarly(boolean early) {
    return new Model(
        schedule, threshold, refitRounds, eta, lambda, posterior, early && posterior != null);
  }

  public Model firstLayers(int layers) {
    return new Model(
        schedule.withLayers(layers),
        threshold,
        refitRounds,
        Arrays.copyOf(eta, layers),
        Arrays.copyOf(lambda, layers),
        posterior == null ? null : posterior.firstLayers(layers),
        stopsEarly);
  }

  /** By how much {@code layer} shrinks when its residual has the norm {@code residualNorm}. */
  public double shrinkage(int layer, double residualNorm) {
    return threshold == ThresholdRule.FIXED
        ? lambda[layer]
        : lambda[layer] * eta[layer] * residualNorm;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Model model
        && schedule.equals(model.schedule)
        && threshold == model.threshold
        && refitRounds == model.refitRounds
        && stopsEarly == model.stopsEarly
        && Arrays.equals(eta, model.eta)
        && Arrays.equals(lambda, model.lambda)
        && Objects.equals(posterior, model.posterior);
  }

  @Override
  public int hashCode() {
    return Objects.hash(schedule, Arrays.hashCode(eta), Arrays.hashCode(lambda));
  }
}
