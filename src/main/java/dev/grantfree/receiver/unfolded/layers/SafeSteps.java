package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.NumericLimits;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.Residuals;
import dev.grantfree.receiver.unfolded.model.StartingModels;
import org.jspecify.annotations.Nullable;

/**
 * Learned steps can diverge on a slot unlike those trained for. If an estimate explains the
 * observation worse than zero would, the slot is recovered again with steps that cannot diverge.
 */
public final class SafeSteps {

  private final ReceiverBelief belief;
  private final int refitRounds;
  private @Nullable Recovery recovery;

  public SafeSteps(ReceiverBelief belief, int refitRounds) {
    this.belief = belief;
    this.refitRounds = refitRounds;
  }

  public static boolean blownUp(double residualEnergy, double observationEnergy) {
    return !Double.isFinite(residualEnergy)
        || residualEnergy > NumericLimits.BLOWN_UP * observationEnergy;
  }

  /** Replaces an estimate that took {@code wasted} multiply-adds. */
  public void redo(Matrix observation, Decision decision, long wasted) {
    if (!Double.isFinite(Residuals.energy(observation.data()))) {
      decision.fail(wasted);
      return;
    }
    if (recovery == null) {
      recovery =
          new UnfoldedRecovery(
              belief, StartingModels.safe(belief).withRefitRounds(refitRounds), null);
    }
    recovery.recover(observation, decision);
    long work = wasted + decision.work();
    if (decision.status() == Decision.Status.FAILED) {
      decision.fail(work);
    } else {
      decision.finish(Decision.Status.REDONE, decision.residualEnergy(), work);
    }
  }
}
