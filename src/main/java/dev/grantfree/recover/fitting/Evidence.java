package dev.grantfree.recover.fitting;

import java.util.OptionalDouble;
import org.apache.commons.math3.special.Beta;

/**
 * One observation, and the cost in nats of explaining it by k devices: −log p(Y, those devices).
 *
 * <p>Weights of unit columns are Gaussian with variance σ²/ρ, for noise σ² and a ridge ρ, and every
 * k is as likely. The cost is then Q/σ² + log det(I + AᴴA/ρ) + log C(n, k), where Q is the least
 * value of ‖Y − A X‖² + ρ‖X‖². An unknown σ² is integrated out.
 *
 * @param correlations Aᴴ Y
 * @param noise the variance of an entry of W, if the user has stated it
 */
record Evidence(
    IndependentEquations equations,
    double[] observation,
    double energy,
    double[][][] correlations,
    OptionalDouble noise) {
  /** The ridge of noiseless data: the least that sums of squares in doubles can tell from none. */
  static final double LEAST_RIDGE = 1e-12;

  static Evidence of(IndependentEquations equations, double[] observation, OptionalDouble noise) {
    double energy = SignalModel.energy(observation);
    return new Evidence(
        equations,
        observation,
        energy,
        equations.columns().correlations(observation),
        noise.stream().filter(variance -> variance > Fit.ROUNDING * energy).findAny());
  }

  SignalModel model() {
    return equations.model();
  }

  UnitColumns columns() {
    return equations.columns();
  }

  /** For a misfit that comes from a difference of sums of squares, and so may be all rounding. */
  double cost(int devices, double misfit, double logDeterminant) {
    return preciseCost(devices, Math.max(misfit, energy * LEAST_RIDGE / 100), logDeterminant);
  }

  double preciseCost(int devices, double misfit, double logDeterminant) {
    SignalModel model = model();
    double ofMisfit =
        noise.isPresent()
            ? misfit / noise.getAsDouble() / model.antennas()
            : model.pilotLength() * Math.log(misfit / energy);
    return model.planes() * (ofMisfit + logDeterminant) / 2 + costOfChoosing(devices);
  }

  double costOfChoosing(int devices) {
    int n = equations.unknowns();
    return -Math.log(n + 1.0) - Beta.logBeta(devices + 1.0, n - devices + 1.0);
  }

  /** The variance of an entry of W, given what is left in so many equations. */
  double noiseVariance(double misfit, int spareEquations) {
    return noise.orElse(Math.max(misfit, 0) / Math.max(spareEquations, 1) / model().antennas());
  }

  /** The ridge for this noise and so many devices, whose weights have this energy together. */
  double ridge(double noiseVariance, int devices, double weights) {
    double power = devices == 0 || weights == 0 ? energy : weights / devices;
    return Math.max(noiseVariance * model().antennas() / power, LEAST_RIDGE);
  }

  double residual(SignalRows signal) {
    return model().residualEnergy(observation, signal);
  }
}
