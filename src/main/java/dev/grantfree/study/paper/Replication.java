package dev.grantfree.study.paper;

import dev.grantfree.core.Rng;
import dev.grantfree.receiver.unfolded.paper.Ensemble;
import dev.grantfree.receiver.unfolded.paper.MiniBatch;
import dev.grantfree.receiver.unfolded.paper.PaperRecipe;

/**
 * One training of every schedule of a system, and its test. Replications share no random draw.
 *
 * @param index from 0; it is added to the study's seed, as in a sweep
 */
record Replication(SystemPlan plan, int index) {

  PaperRecipe recipe() {
    return new PaperRecipe(
        ensemble(), seed("training"), plan.study().batchSize(), plan.study().steps());
  }

  MiniBatch testBatch(int matrix) {
    return ensemble().draw(plan.study().testSignals(), Rng.split(seed("test"), "batch", matrix));
  }

  /**
   * The key of one of its units. The first adds nothing, as in folders from before replications.
   */
  String key(String unit) {
    return index == 0 ? unit : unit + " replication " + index;
  }

  private Ensemble ensemble() {
    return Ensemble.real(
        plan.system().devices(), plan.system().pilotLength(), plan.study().conditions());
  }

  private long seed(String purpose) {
    return Rng.split(
        plan.study().seed() + index, purpose, plan.system().devices(), plan.system().pilotLength());
  }
}
