package dev.grantfree.receiver.exact;

import dev.grantfree.core.Matrix;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.estimation.LogOdds;
import java.util.Arrays;
import java.util.Set;

/**
 * Scores each device by its exact posterior odds, when told the true state of all other devices. No
 * detector misses fewer senders, unless it knows more of earlier slots than their prior, or the
 * exact number of senders. Its estimate of X is the oracle's.
 */
public final class GenieBound implements Genie {
  public static final Baseline FACTORY =
      Baseline.bound("genie", Set.of(), GenieBound::new, Prior.values());

  private final Hypothesis truth;
  private int[] senders = {};

  private GenieBound(ReceiverBelief belief) {
    this.truth = new Hypothesis(belief);
  }

  @Override
  public void reveal(int[] columns) {
    senders = columns;
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    long before = truth.work();
    truth.start(observation, decision.prior(), senders);
    Arrays.fill(decision.scores(), 0);
    for (int device = 0; device < decision.layout().devices(); device++) {
      decision.scores()[truth.likeliestColumn(device)] = LogOdds.score(truth.logOdds(device));
    }
    Arrays.fill(decision.signal().data(), 0);
    truth.addMeanTo(1, decision.signal());
    decision.finish(Decision.Status.RECOVERED, truth.residualEnergy(), truth.work() - before);
  }
}
