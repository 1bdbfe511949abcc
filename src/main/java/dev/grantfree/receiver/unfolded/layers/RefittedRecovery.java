package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.unfolded.model.Schedule;
import java.util.ArrayList;
import java.util.List;

/** Gives another algorithm's estimate the {@link Refit} that unfolded layers get. */
public final class RefittedRecovery implements Recovery {
  private final Recovery first;
  private final int rounds;
  private final Layers layers;
  private final Refit refit;
  private final float[] energies;
  private final int[] found;
  private final List<Matrix> oneObservation = new ArrayList<>(1);
  private final List<Decision> oneDecision = new ArrayList<>(1);

  private RefittedRecovery(Recovery first, ReceiverBelief belief, int rounds) {
    this.first = first;
    this.rounds = rounds;
    this.layers = new Layers(belief.operators(), belief.dimensions().planes(), Schedule.exact(1));
    this.refit = new Refit(belief, layers);
    this.energies = new float[belief.dimensions().columns()];
    this.found = new int[energies.length];
  }

  /** With no rounds, {@code first} itself. */
  public static Recovery of(Recovery first, ReceiverBelief belief, int rounds) {
    return rounds == 0 ? first : new RefittedRecovery(first, belief, rounds);
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    first.recover(observation, decision);
    if (decision.status() == Decision.Status.FAILED) {
      return;
    }
    oneObservation.clear();
    oneDecision.clear();
    oneObservation.add(observation);
    oneDecision.add(decision);
    layers.load(oneObservation, 0);
    List<Iterate> group = layers.startGroup(0);
    Iterate iterate = group.get(0);
    takeOver(decision, iterate);
    refit.run(group, rounds, oneDecision, 0);
    double residualEnergy = layers.exact().residualEnergy(iterate);
    iterate.signal.writeTo(decision.signal());
    decision.finish(decision.status(), residualEnergy, iterate.work);
  }

  private void takeOver(Decision decision, Iterate iterate) {
    Matrix signal = decision.signal();
    Floats.rowEnergies(signal.data(), 0, signal.planes(), signal.rows(), energies);
    iterate.signal.resize(Floats.indicesAbove(0, energies, energies.length, found));
    System.arraycopy(found, 0, iterate.signal.columns(), 0, iterate.signal.size());
    iterate.signal.gatherFrom(signal.data(), 0, signal.rows());
    iterate.residualEnergy = decision.residualEnergy();
    iterate.work += decision.work();
  }
}
