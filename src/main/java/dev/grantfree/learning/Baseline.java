package dev.grantfree.learning;

import dev.grantfree.core.Rng;
import dev.grantfree.radio.Conditions;
import dev.grantfree.recovery.Kernel;
import dev.grantfree.recovery.Recovery;
import dev.grantfree.recovery.Refitted;
import dev.grantfree.recovery.Schedule;
import dev.grantfree.recovery.StartingModels;
import dev.grantfree.recovery.baseline.Amp;
import dev.grantfree.recovery.baseline.Covariance;
import dev.grantfree.recovery.baseline.Fista;
import dev.grantfree.recovery.baseline.Omp;
import dev.grantfree.recovery.baseline.Oracle;
import java.util.Objects;
import java.util.function.DoubleFunction;

/** The algorithms that the ISTA family is compared with. */
enum Baseline implements Algorithm {
  FISTA,
  AMP,
  OMP,
  COVARIANCE,
  ORACLE;

  // FISTA's penalty is tried at these multiples of the threshold that training starts from.
  private static final double[] PENALTY_FACTORS = {0.75, 0.88, 1, 1.12, 1.3};
  private static final int VALIDATION_OVER_TUNING_SLOTS = 6;
  private static final double ANY_FALSE_ALARM = 0.01;

  @Override
  public Prepared prepare(Configuration configuration, Setting setting) {
    Kernel kernel = setting.kernel();
    Conditions conditions = setting.conditions();
    int iterations = configuration.schedule().layers();
    int refitRounds = configuration.refitRounds();
    return switch (this) {
      case FISTA ->
          tuned(
              penalty -> Refitted.of(new Fista(kernel, iterations, penalty), kernel, refitRounds),
              setting);
      case AMP -> Prepared.of(() -> new Amp(kernel, conditions, iterations));
      case OMP -> Prepared.of(() -> Refitted.of(new Omp(kernel, conditions), kernel, refitRounds));
      case COVARIANCE -> Prepared.of(() -> new Covariance(kernel.uplink(), conditions, iterations));
      case ORACLE -> Prepared.of(() -> new Oracle(kernel, conditions));
    };
  }

  @Override
  public boolean hasLayers() {
    return this != OMP && this != ORACLE;
  }

  /** The recovery with the penalty of least error, on synthetic slots of its own. */
  private static Prepared tuned(DoubleFunction<Recovery> withPenalty, Setting setting) {
    Kernel kernel = setting.kernel();
    double usual = StartingModels.forTraining(kernel, Schedule.exact(1)).lambda()[0];
    int slots = Validation.usualSlots(kernel.uplink()) / VALIDATION_OVER_TUNING_SLOTS;
    double best = usual;
    double leastError = Double.POSITIVE_INFINITY;
    for (int i = 0; i < PENALTY_FACTORS.length; i++) {
      int done = i;
      Setting trial =
          new Setting(
              kernel,
              setting.conditions(),
              Rng.split(setting.seed(), "tuning"),
              (share, loss) ->
                  setting.progress().stepped((done + share) / PENALTY_FACTORS.length, loss));
      double penalty = PENALTY_FACTORS[i] * usual;
      Validation result = Validation.of(withPenalty.apply(penalty), trial, ANY_FALSE_ALARM, slots);
      double error = Objects.requireNonNullElse(result.nmseDb(), Double.POSITIVE_INFINITY);
      if (error < leastError) {
        leastError = error;
        best = penalty;
      }
    }
    double chosen = best;
    return Prepared.of(() -> withPenalty.apply(chosen));
  }
}
