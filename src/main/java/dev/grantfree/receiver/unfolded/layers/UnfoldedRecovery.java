package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.unfolded.model.Model;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Model} with soft thresholds: its layers, then its refit. It is ISTA, Sketched ISTA,
 * PSISTA, or the deep-unfolded form of one, as the model's schedule and parameters say.
 */
public final class UnfoldedRecovery implements Recovery {
  // Before the last layer, a sound recovery's residual may exceed the final limit by this factor.
  private static final double OVERSHOOT = 5e7;

  private final Model model;
  private final @Nullable SafeSteps safeSteps;
  private final Layers layers;
  private final @Nullable Refit refit;
  private final List<Matrix> oneObservation = new ArrayList<>(1);
  private final List<Decision> oneDecision = new ArrayList<>(1);

  public UnfoldedRecovery(ReceiverBelief belief, Model model) {
    this(belief, model, new SafeSteps(belief, model.refitRounds()));
  }

  UnfoldedRecovery(ReceiverBelief belief, Model model, @Nullable SafeSteps safeSteps) {
    this.model = model;
    this.safeSteps = safeSteps;
    this.layers = new Layers(belief.operators(), belief.dimensions().planes(), model.schedule());
    this.refit = model.refitRounds() > 0 ? new Refit(belief, layers) : null;
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    oneObservation.clear();
    oneDecision.clear();
    oneObservation.add(observation);
    oneDecision.add(decision);
    recoverAll(oneObservation, oneDecision);
  }

  @Override
  public void recoverAll(List<Matrix> observations, List<Decision> decisions) {
    for (int first = 0; first < observations.size(); ) {
      int count = layers.load(observations, first);
      for (int next = 0; next < count; ) {
        List<Iterate> group = layers.startGroup(next);
        next += group.size();
        recoverGroup(group, observations, decisions, first);
      }
      first += count;
    }
  }

  /** Works through {@code group}, from which those that blow up are taken out. */
  private void recoverGroup(
      List<Iterate> group, List<Matrix> observations, List<Decision> decisions, int first) {
    int last = model.schedule().layers() - 1;
    for (int layer = 0; layer <= last && !group.isEmpty(); layer++) {
      layers.correlate(layer);
      // The refit keeps only the devices found, so the strict limit applies before it too.
      double slack = layer == last && refit != null ? 1 : OVERSHOOT;
      for (int i = group.size() - 1; i >= 0; i--) {
        Iterate iterate = group.get(i);
        int index = first + iterate.observation;
        if (SafeSteps.blownUp(iterate.residualEnergy, slack * iterate.observationEnergy)) {
          group.remove(i);
          redo(iterate, observations.get(index), decisions.get(index));
          continue;
        }
        layers.step(model, layer, iterate);
        if (layer == last) {
          layers.shrinkage().finish(model, iterate, decisions.get(index).scores());
        }
      }
    }
    if (refit != null) {
      refit.run(group, model.refitRounds(), decisions, first);
    }
    for (int i = 0; i < group.size(); i++) {
      int index = first + group.get(i).observation;
      finish(group.get(i), observations.get(index), decisions.get(index));
    }
  }

  private void finish(Iterate iterate, Matrix observation, Decision decision) {
    iterate.residualEnergy = layers.exact().residualEnergy(iterate);
    if (SafeSteps.blownUp(iterate.residualEnergy, iterate.observationEnergy)) {
      redo(iterate, observation, decision);
    } else {
      iterate.signal.writeTo(decision.signal());
      decision.finish(Status.RECOVERED, iterate.residualEnergy, iterate.work);
    }
  }

  private void redo(Iterate iterate, Matrix observation, Decision decision) {
    if (safeSteps == null) {
      decision.fail(iterate.work);
    } else {
      safeSteps.redo(observation, decision, iterate.work);
    }
  }
}
