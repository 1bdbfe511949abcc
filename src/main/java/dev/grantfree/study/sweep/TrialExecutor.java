package dev.grantfree.study.sweep;

/** Computes trials, here or elsewhere. Several threads call it at once, and each waits. */
@FunctionalInterface
public interface TrialExecutor {
  TrialResult execute(Trial trial);

  /** Computes on the calling thread. Its trials share kernels and training where they agree. */
  static TrialExecutor local() {
    OperatorPool receivers = new OperatorPool();
    RecoveryTimer timer = new RecoveryTimer();
    return trial ->
        switch (trial.task()) {
          case ACCURACY ->
              receivers.with(trial.scenario(), r -> MonteCarlo.run(r, trial.enoughErrors()));
          case TIMING -> receivers.with(trial.scenario(), timer::time);
          case CELL -> CellTrial.run(trial.scenario(), trial.warmUp());
        };
  }
}
