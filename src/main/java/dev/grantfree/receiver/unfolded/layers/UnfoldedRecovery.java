package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.StartingModels;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Model}: its layers, then its refit. It is ISTA, Sketched ISTA, PSISTA, or the
 * deep-unfolded form of one, as the model's schedule and parameters say.
 *
 * <p>Learned steps can diverge on a slot unlike those trained for. Such an estimate explains the
 * observation worse than none at all, and is made again with steps that cannot diverge.
 */
public final class UnfoldedRecovery implements Recovery {
  // Residual energies over that of the observation. A good run may overshoot on its way.
  private static final double BLOWN_UP_AT_END = 2;
  private static final double BLOWN_UP_ON_THE_WAY = 1e8;

  private final Kernel kernel;
  private final Model model;
  private final boolean mayRedo;
  private final Layers layers;
  private final @Nullable Refit refit;
  private final List<Matrix> oneObservation = new ArrayList<>(1);
  private final List<Decision> oneEstimate = new ArrayList<>(1);
  private @Nullable Recovery safeRecovery;

  public UnfoldedRecovery(Kernel kernel, Model model, Layers layers) {
    this(kernel, model, layers, true);
  }

  private UnfoldedRecovery(Kernel kernel, Model model, Layers layers, boolean mayRedo) {
    this.kernel = kernel;
    this.model = model;
    this.mayRedo = mayRedo;
    this.layers = layers;
    this.refit = model.refitRounds() > 0 ? new Refit(kernel, layers) : null;
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    oneObservation.clear();
    oneEstimate.clear();
    oneObservation.add(observation);
    oneEstimate.add(estimate);
    recoverAll(oneObservation, oneEstimate);
  }

  @Override
  public void recoverAll(List<Matrix> observations, List<Decision> estimates) {
    for (int first = 0; first < observations.size(); ) {
      int count = layers.load(observations, first);
      for (int next = 0; next < count; ) {
        List<Iterate> group = layers.startGroup(next);
        next += group.size();
        recoverGroup(group, observations, estimates, first);
      }
      first += count;
    }
  }

  /** Works through {@code group}, from which those that blow up are taken out. */
  private void recoverGroup(
      List<Iterate> group, List<Matrix> observations, List<Decision> estimates, int first) {
    int last = model.schedule().layers() - 1;
    for (int layer = 0; layer <= last && !group.isEmpty(); layer++) {
      layers.correlate(layer);
      // The refit starts afresh from the devices found, so it needs no more than a sane last layer.
      double limit = layer == last && refit != null ? BLOWN_UP_AT_END : BLOWN_UP_ON_THE_WAY;
      for (int i = group.size() - 1; i >= 0; i--) {
        Iterate iterate = group.get(i);
        int index = first + iterate.observation;
        if (blownUp(iterate, limit)) {
          group.remove(i);
          redo(iterate, observations.get(index), estimates.get(index));
          continue;
        }
        layers.step(model, layer, iterate);
        if (layer == last) {
          layers.shrinkage().finish(model, iterate, estimates.get(index).scores());
        }
      }
    }
    if (refit != null) {
      refit.run(group, model.refitRounds(), estimates, first);
    }
    for (int i = 0; i < group.size(); i++) {
      int index = first + group.get(i).observation;
      finish(group.get(i), observations.get(index), estimates.get(index));
    }
  }

  private void finish(Iterate iterate, Matrix observation, Decision estimate) {
    iterate.residualEnergy = layers.exact().residualEnergy(iterate);
    if (blownUp(iterate, BLOWN_UP_AT_END)) {
      redo(iterate, observation, estimate);
    } else {
      iterate.signal.writeTo(estimate.signal());
      estimate.finish(Status.RECOVERED, iterate.residualEnergy, iterate.work);
    }
  }

  private static boolean blownUp(Iterate iterate, double limit) {
    return !Double.isFinite(iterate.residualEnergy)
        || iterate.residualEnergy > limit * iterate.observationEnergy;
  }

  private void redo(Iterate iterate, Matrix observation, Decision estimate) {
    if (!mayRedo || !Double.isFinite(iterate.observationEnergy)) {
      estimate.fail(iterate.work);
      return;
    }
    if (safeRecovery == null) {
      Model safe = StartingModels.safe(kernel).withRefitRounds(model.refitRounds());
      safeRecovery = new UnfoldedRecovery(kernel, safe, new Layers(kernel, safe.schedule()), false);
    }
    safeRecovery.recover(observation, estimate);
    long work = iterate.work + estimate.work();
    if (estimate.status() == Status.FAILED) {
      estimate.fail(work);
    } else {
      estimate.finish(Status.REDONE, estimate.residualEnergy(), work);
    }
  }
}
