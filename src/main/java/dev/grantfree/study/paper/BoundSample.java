package dev.grantfree.study.paper;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.receiver.unfolded.layers.Layers;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.paper.MiniBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The paper's Theorem 1 on one signal and one pair of A and S.
 *
 * @param exactIsometry at most δ₂ₛ of A, as {@code sketchedIsometry} is of SA
 * @param entryRatios C/D for each sketch size
 */
record BoundSample(
    List<BoundTerms> layers, double exactIsometry, double sketchedIsometry, double[] entryRatios) {
  /**
   * The bound after one layer, ‖x − x⋆‖ &lt; start + noise + thresholds.
   *
   * @param start ∏‖I − ηBᵀB‖ · ‖x⋆‖
   * @param startOnSupport the same with each norm taken on the support of x⋆ alone
   * @param noise √s · ‖w‖₁ · (η̃_C·C + η̃_D·D)
   * @param thresholds √s · Σλ
   * @param thresholdShare this layer's λ over the least that Assumption 3 allows
   */
  record BoundTerms(
      double error,
      double start,
      double startOnSupport,
      double noise,
      double thresholds,
      double thresholdShare) {
    double bound() {
      return start + noise + thresholds;
    }
  }

  static BoundSample measure(Model model, MiniBatch batch, List<Schedule> bySketchSize) {
    Matrix pilots = batch.pilots();
    Matrix sketch = batch.sketchMatrix(model.schedule(), 1);
    Transmission slot =
        batch.slots().stream()
            .filter(s -> s.signal().size() > 0)
            .findFirst()
            .orElse(batch.slots().get(0));
    LayerMatrix exact = LayerMatrix.exact(pilots);
    LayerMatrix sketched = LayerMatrix.sketched(pilots, sketch);
    Recursion recursion = new Recursion(model, slot, exact, sketched);
    PilotOperators operators = PilotOperators.create(pilots, 1, KernelKind.DIRECT, batch.seed());
    new Layers(operators.withSketchMatrix(sketch), 1, model.schedule())
        .trace(model, List.of(slot.observation()), recursion);
    int order = 2 * slot.signal().size();
    double[] ratios =
        bySketchSize.stream()
            .mapToDouble(
                s ->
                    exact.largestEntry()
                        / LayerMatrix.largestSketchedEntry(pilots, batch.sketchMatrix(s, 1)))
            .toArray();
    return new BoundSample(
        recursion.layers,
        exact.isometryConstant(order, pilots.rows()),
        sketched.isometryConstant(order, pilots.rows()),
        ratios);
  }

  /** Carries the terms from layer to layer. A negative η or λ counts by its size. */
  private static final class Recursion implements Layers.Listener {
    private final Model model;
    private final SparseRows truth;
    private final List<LayerMatrix> matrices;
    private final List<DoubleSummaryStatistics> spectraOnSupport;
    private final double noiseNorm;
    private final List<BoundTerms> layers = new ArrayList<>();
    private BoundTerms last;

    Recursion(Model model, Transmission slot, LayerMatrix exact, LayerMatrix sketched) {
      this.model = model;
      this.truth = slot.signal();
      this.matrices = List.of(exact, sketched);
      int[] support = Arrays.copyOf(truth.columns(), truth.size());
      this.spectraOnSupport = matrices.stream().map(matrix -> matrix.eigenvalues(support)).toList();
      float[] noise = slot.observation().data().clone();
      new Multiplier().addProduct(-1, Operand.of(exact.matrix()), truth, noise, 0);
      this.noiseNorm = absoluteSum(noise);
      double norm = Math.sqrt(truth.energy());
      this.last = new BoundTerms(norm, norm, norm, 0, 0, 0);
    }

    @Override
    public void stepped(Layers.Step step) {
      int kind = model.schedule().isExact(step.layer()) ? 0 : 1;
      LayerMatrix matrix = matrices.get(kind);
      DoubleSummaryStatistics spectrum = spectraOnSupport.get(kind);
      double eta = model.eta()[step.layer()];
      double lambda = model.lambda()[step.layer()];
      double rootSparsity = Math.sqrt(truth.size());
      double noisePerStep = noiseNorm * matrix.largestEntry();
      double asked =
          Math.abs(eta)
              * (matrix.coherence() * absoluteSum(difference(step.before()).data()) + noisePerStep);
      last =
          new BoundTerms(
              Math.sqrt(difference(step.after()).energy()),
              last.start() * matrix.stepNorm(eta),
              last.startOnSupport()
                  * Math.max(
                      Math.abs(1 - eta * spectrum.getMin()), Math.abs(1 - eta * spectrum.getMax())),
              last.noise() + rootSparsity * Math.abs(eta) * noisePerStep,
              last.thresholds() + rootSparsity * Math.abs(lambda),
              lambda / asked);
      layers.add(last);
    }

    private Matrix difference(SparseRows estimate) {
      Matrix difference = Matrix.zeros(matrices.get(0).matrix().columns(), 1, false);
      estimate.writeTo(difference);
      truth.addTo(-1, difference.data(), 0, difference.rows());
      return difference;
    }

    private static double absoluteSum(float[] values) {
      return IntStream.range(0, values.length).mapToDouble(i -> Math.abs(values[i])).sum();
    }
  }
}
