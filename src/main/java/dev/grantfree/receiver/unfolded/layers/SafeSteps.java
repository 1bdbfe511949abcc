package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.unfolded.StartingModels;
import org.jspecify.annotations.Nullable;

/**
 * Learned steps can diverge on a slot unlike those trained for. Such an estimate explains the
 * observation worse than none at all, and is made again with steps that cannot diverge.
 */
public final class SafeSteps {
  // A residual's energy over that of the observation.
  private static final double BLOWN_UP = 2;

  private final Kernel kernel;
  private final int refitRounds;
  private @Nullable Recovery recovery;

  public SafeSteps(Kernel kernel, int refitRounds) {
    this.kernel = kernel;
    this.refitRounds = refitRounds;
  }

  public static boolean blownUp(double residualEnergy, double observationEnergy) {
    return !Double.isFinite(residualEnergy) || residualEnergy > BLOWN_UP * observationEnergy;
  }

  /** Replaces an estimate that took {@code wasted} multiply-adds. */
  public void redo(Matrix observation, Decision estimate, long wasted) {
    if (!Double.isFinite(Residuals.energy(observation.data()))) {
      estimate.fail(wasted);
      return;
    }
    if (recovery == null) {
      recovery =
          new UnfoldedRecovery(
              kernel, StartingModels.safe(kernel).withRefitRounds(refitRounds), null);
    }
    recovery.recover(observation, estimate);
    long work = wasted + estimate.work();
    if (estimate.status() == Decision.Status.FAILED) {
      estimate.fail(work);
    } else {
      estimate.finish(Decision.Status.REDONE, estimate.residualEnergy(), work);
    }
  }
}
