package dev.grantfree.study.sweep;

import dev.grantfree.receiver.external.OwnDetectors;
import dev.grantfree.receiver.external.ScriptChannel;
import dev.grantfree.scenario.Scenario;

/** Computes trials, here or elsewhere. Several threads call it at once, and each waits. */
@FunctionalInterface
public interface TrialExecutor {
  TrialResult execute(Trial trial);

  /** Computes on the calling thread. Its trials share kernels and training where they agree. */
  static TrialExecutor local() {
    OperatorPool receivers = new OperatorPool();
    RecoveryTimer timer = new RecoveryTimer();
    return trial -> {
      Scenario scenario = trial.scenario();
      try {
        return switch (trial.task()) {
          case ACCURACY, RARE_MISSES, SEQUENCE ->
              receivers.with(scenario, r -> MonteCarlo.run(r, trial.task(), trial.enoughErrors()));
          case TIMING -> receivers.with(scenario, timer::time);
          case CELL -> CellTrial.run(scenario, trial.warmUp());
        };
      } finally {
        OwnDetectors.release(scenario.receiver().algorithm(), scenario.receiver().own());
        scenario.cell().script().ifPresent(ScriptChannel::release);
      }
    };
  }
}
