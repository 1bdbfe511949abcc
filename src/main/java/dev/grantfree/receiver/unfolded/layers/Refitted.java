package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.ArrayList;
import java.util.List;

/** Gives another algorithm's estimate the {@link Refit} that unfolded layers get. */
public final class Refitted implements Recovery {
  private final Recovery first;
  private final int rounds;
  private final Layers layers;
  private final Refit refit;
  private final float[] energies;
  private final int[] found;
  private final List<Matrix> oneObservation = new ArrayList<>(1);
  private final List<Decision> oneEstimate = new ArrayList<>(1);

  private Refitted(Recovery first, Kernel kernel, int rounds) {
    this.first = first;
    this.rounds = rounds;
    this.layers = new Layers(kernel, Schedule.exact(1));
    this.refit = new Refit(kernel, layers);
    this.energies = new float[kernel.uplink().columns()];
    this.found = new int[energies.length];
  }

  /** With no rounds, {@code first} itself. */
  public static Recovery of(Recovery first, Kernel kernel, int rounds) {
    return rounds == 0 ? first : new Refitted(first, kernel, rounds);
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    first.recover(observation, estimate);
    if (estimate.status() == Decision.Status.FAILED) {
      return;
    }
    oneObservation.clear();
    oneEstimate.clear();
    oneObservation.add(observation);
    oneEstimate.add(estimate);
    layers.load(oneObservation, 0);
    List<Iterate> group = layers.startGroup(0);
    Iterate iterate = group.get(0);
    takeOver(estimate, iterate);
    refit.run(group, rounds, oneEstimate, 0);
    double residualEnergy = layers.exact().residualEnergy(iterate);
    iterate.signal.writeTo(estimate.signal());
    estimate.finish(estimate.status(), residualEnergy, iterate.work);
  }

  private void takeOver(Decision estimate, Iterate iterate) {
    Matrix signal = estimate.signal();
    Floats.rowEnergies(signal.data(), 0, signal.planes(), signal.rows(), energies);
    iterate.signal.resize(Floats.indicesAbove(0, energies, energies.length, found));
    System.arraycopy(found, 0, iterate.signal.devices(), 0, iterate.signal.size());
    iterate.signal.gatherFrom(signal.data(), 0, signal.rows());
    iterate.residualEnergy = estimate.residualEnergy();
    iterate.work += estimate.work();
  }
}
