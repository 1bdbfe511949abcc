package dev.grantfree.receiver;

import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.amp.Amp;
import dev.grantfree.receiver.covariance.Covariance;
import dev.grantfree.receiver.estimation.Oracle;
import dev.grantfree.receiver.greedy.Omp;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.lasso.Fista;
import dev.grantfree.receiver.lasso.PenaltyTuning;
import dev.grantfree.receiver.unfolded.Refitted;
import java.util.function.DoubleFunction;

/** The algorithms that the ISTA family is compared with. */
enum Baseline implements DetectorFactory {
  FISTA,
  AMP,
  OMP,
  COVARIANCE,
  ORACLE;

  @Override
  public TrainedDetector prepare(Configuration configuration, Preparation setting) {
    Kernel kernel = setting.kernel();
    Conditions conditions = setting.conditions();
    int iterations = configuration.schedule().layers();
    int refitRounds = configuration.refitRounds();
    return switch (this) {
      case FISTA ->
          tuned(
              penalty -> Refitted.of(new Fista(kernel, iterations, penalty), kernel, refitRounds),
              setting);
      case AMP -> TrainedDetector.of(() -> new Amp(kernel, conditions, iterations));
      case OMP ->
          TrainedDetector.of(() -> Refitted.of(new Omp(kernel, conditions), kernel, refitRounds));
      case COVARIANCE ->
          TrainedDetector.of(() -> new Covariance(kernel.uplink(), conditions, iterations));
      case ORACLE -> TrainedDetector.of(() -> new Oracle(kernel, conditions));
    };
  }

  @Override
  public boolean hasLayers() {
    return this != OMP && this != ORACLE;
  }

  private static TrainedDetector tuned(DoubleFunction<Recovery> withPenalty, Preparation setting) {
    double chosen = PenaltyTuning.best(withPenalty, setting);
    return TrainedDetector.of(() -> withPenalty.apply(chosen));
  }
}
