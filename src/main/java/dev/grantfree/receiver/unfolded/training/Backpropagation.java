package dev.grantfree.receiver.unfolded.training;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.unfolded.layers.Layers;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import java.util.ArrayList;
import java.util.List;

/**
 * The gradient of the mean ‖x̂ − x‖ with respect to every η and λ, derived by hand.
 *
 * <p>A layer computes g = Bᴴ(c − Bx), z = x + ηg and x′ = z(1 − θ/‖z‖), row by row. With u = z/‖z‖
 * and δ for the loss's derivative, rows that survive give
 *
 * <pre>
 * δθ = −Σ ⟨u, δx′⟩                 δz = δx′ − (θ/‖z‖)(δx′ − u⟨u, δx′⟩)
 * δη = ⟨δz, g⟩                     δx = δz − ηBᴴB δz
 * </pre>
 *
 * and other rows nothing, so the backward pass is as sparse as the forward one. A residual
 * threshold θ = λη‖r‖ passes δθ on to λ, to η and, as ∂‖r‖/∂x = −g/‖r‖, to x.
 */
final class Backpropagation {
  /** The loss and, by layer, its derivatives and the mean number of devices left. */
  record Gradient(double loss, double[] eta, double[] lambda, double[] survivors) {}

  /** What the backward pass needs of one layer's forward pass. */
  private static final class Tape {
    final SparseRows output;
    final SparseRows correlationAtInput;
    final SparseRows correlationAtOutput;
    double residualNorm;

    Tape(int planes) {
      output = new SparseRows(planes, 16);
      correlationAtInput = new SparseRows(planes, 16);
      correlationAtOutput = new SparseRows(planes, 16);
    }
  }

  private final Layers layers;
  private final int depth;
  private final int devices;
  private final int planes;
  private final List<Tape> tapes = new ArrayList<>();
  private SparseRows delta;
  private SparseRows earlierDelta;

  Backpropagation(ReceiverBelief belief, Schedule schedule) {
    this.layers = new Layers(belief.operators(), belief.dimensions().planes(), schedule);
    this.depth = schedule.layers();
    this.devices = belief.dimensions().columns();
    this.planes = belief.dimensions().planes();
    this.delta = new SparseRows(planes, 16);
    this.earlierDelta = new SparseRows(planes, 16);
  }

  Gradient gradient(Model model, List<Transmission> batch) {
    while (tapes.size() < batch.size() * depth) {
      tapes.add(new Tape(planes));
    }
    double[] eta = new double[depth];
    double[] lambda = new double[depth];
    double[] survivors = new double[depth];
    double[] loss = {0};
    layers.trace(
        model,
        batch.stream().map(Transmission::observation).toList(),
        step -> {
          record(step);
          survivors[step.layer()] += (double) step.after().size() / batch.size();
          // The backward pass follows at once, while this observation's columns are still in cache.
          if (step.layer() == depth - 1) {
            loss[0] +=
                startFrom(step.after(), batch.get(step.observation()).signal(), batch.size());
            for (int layer = depth - 1; layer >= 0; layer--) {
              goBack(model, layer, tapes.get(step.observation() * depth + layer), eta, lambda);
            }
          }
        });
    return new Gradient(loss[0], eta, lambda, survivors);
  }

  private void record(Layers.Step step) {
    Tape tape = tapes.get(step.observation() * depth + step.layer());
    tape.output.copyFrom(step.after());
    tape.correlationAtInput.copyFrom(step.before());
    tape.correlationAtInput.gatherFrom(step.correlations(), step.correlationStart(), devices);
    tape.correlationAtOutput.copyFrom(step.after());
    tape.correlationAtOutput.gatherFrom(step.correlations(), step.correlationStart(), devices);
    tape.residualNorm = step.residualNorm();
  }

  /** Sets δx̂ for one slot of a batch, and returns that slot's share of the loss. */
  private double startFrom(SparseRows estimate, SparseRows truth, int batchSize) {
    delta.copyFrom(estimate);
    double missedEnergy = addShared(-1, truth, delta);
    double error = Math.sqrt(delta.energy() + missedEnergy);
    scale(delta, error > 0 ? 1 / (error * batchSize) : 0);
    return error / batchSize;
  }

  /** Takes {@link #delta} from the layer's output to its input, adding to both gradients. */
  private void goBack(Model model, int layer, Tape tape, double[] etas, double[] lambdas) {
    double eta = model.eta()[layer];
    double lambda = model.lambda()[layer];
    double byThreshold = undoShrink(tape.output, model.shrinkage(layer, tape.residualNorm));
    float[] correlation = tape.correlationAtOutput.values();
    for (int i = 0; i < delta.size() * planes; i++) {
      etas[layer] += delta.values()[i] * correlation[i];
    }

    earlierDelta.copyFrom(tape.correlationAtInput);
    if (layer > 0) {
      layers.gramProduct(layer, delta, earlierDelta);
      scale(earlierDelta, -eta);
      addShared(1, delta, earlierDelta);
    }
    if (model.threshold() == ThresholdRule.FIXED) {
      lambdas[layer] += byThreshold;
    } else if (tape.residualNorm > 0) {
      lambdas[layer] += byThreshold * eta * tape.residualNorm;
      etas[layer] += byThreshold * lambda * tape.residualNorm;
      double byResidual = -byThreshold * lambda * eta / tape.residualNorm;
      addShared((float) byResidual, tape.correlationAtInput, earlierDelta);
    }
    SparseRows spare = delta;
    delta = earlierDelta;
    earlierDelta = spare;
  }

  /** Turns δx′ into δz, and returns δθ. */
  private double undoShrink(SparseRows output, double threshold) {
    float[] values = output.values();
    float[] deltas = delta.values();
    double byThreshold = 0;
    for (int k = 0; k < output.size(); k++) {
      double norm = Math.sqrt(output.rowEnergy(k));
      if (norm == 0) {
        continue;
      }
      double along = 0;
      for (int i = k * planes; i < (k + 1) * planes; i++) {
        along += deltas[i] * values[i] / norm;
      }
      byThreshold -= along;
      // A row of one real number has no direction that could change.
      for (int i = k * planes; planes > 1 && i < (k + 1) * planes; i++) {
        deltas[i] -=
            (float) (threshold / (norm + threshold) * (deltas[i] - along * values[i] / norm));
      }
    }
    return byThreshold;
  }

  /** Adds the rows that {@code target} has too, and returns the energy of the others. */
  private double addShared(float factor, SparseRows source, SparseRows target) {
    double left = 0;
    for (int from = 0, to = 0; from < source.size(); from++) {
      int device = source.columns()[from];
      while (to < target.size() && target.columns()[to] < device) {
        to++;
      }
      if (to < target.size() && target.columns()[to] == device) {
        for (int p = 0; p < planes; p++) {
          target.values()[to * planes + p] += factor * source.values()[from * planes + p];
        }
      } else {
        left += source.rowEnergy(from);
      }
    }
    return left;
  }

  private void scale(SparseRows rows, double factor) {
    Floats.scale((float) factor, rows.values(), 0, rows.values(), 0, rows.size() * planes);
  }
}
