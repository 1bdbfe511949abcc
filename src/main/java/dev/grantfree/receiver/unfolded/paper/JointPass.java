package dev.grantfree.receiver.unfolded.paper;

import dev.grantfree.linalg.Nd4jRuntime;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.unfolded.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nd4j.linalg.api.memory.MemoryWorkspace;

/**
 * Takes several models with fixed thresholds through the same mini-batch, layer by layer.
 *
 * <p>The models do not affect each other. But those whose layer uses the same matrix share one
 * product, and BLAS is about twice as fast on 300 columns as on 50. One instance belongs to one
 * thread.
 */
public final class JointPass implements AutoCloseable {
  /**
   * The gradient of the mean squared error of a model's entries.
   *
   * @param derivatives in the order of a {@link PartialModel}'s parameters
   */
  record BatchGradient(double meanErrorNorm, double[] derivatives) {}

  private final List<DenseLayers> networks = new ArrayList<>();
  private final Map<Projection, NormalEquations> equations = new HashMap<>();
  private List<Model> models = List.of();

  JointPass() {
    Nd4jRuntime.start();
  }

  /** ‖x̂ − x‖² by model, layer and slot. */
  public static double[][][] squaredErrors(List<Model> models, MiniBatch batch) {
    double[][][] errors =
        models.stream().map(m -> new double[m.eta().length][]).toArray(double[][][]::new);
    try (JointPass pass = new JointPass();
        MemoryWorkspace unused = OffHeap.openWorkspace()) {
      pass.load(models, batch, 1);
      for (int layer = 0; layer < pass.depth(); layer++) {
        pass.forward(layer, batch);
        for (int member : pass.reaching(layer)) {
          DenseLayers network = pass.networks.get(member);
          network.addTruth(-1, batch.slots());
          errors[member][layer] =
              IntStream.range(0, batch.slots().size()).mapToDouble(network::energy).toArray();
          network.addTruth(1, batch.slots());
        }
      }
    }
    return errors;
  }

  /** Every call on one instance has as many models, of one depth, and batches of one shape. */
  List<BatchGradient> gradients(List<Model> current, MiniBatch batch) {
    try (MemoryWorkspace unused = OffHeap.openWorkspace()) {
      int depth = current.get(0).eta().length;
      load(current, batch, depth);
      for (int layer = 0; layer < depth; layer++) {
        forward(layer, batch);
      }
      List<BatchGradient> gradients = new ArrayList<>();
      for (DenseLayers network : networks) {
        network.addTruth(-1, batch.slots());
        double norms =
            IntStream.range(0, batch.slots().size())
                .mapToDouble(slot -> Math.sqrt(network.energy(slot)))
                .sum();
        gradients.add(new BatchGradient(norms / batch.slots().size(), new double[2 * depth]));
      }
      for (int layer = depth - 1; layer >= 0; layer--) {
        backward(layer, batch, gradients);
      }
      // The backward pass began with x̂ − x, the gradient of half the summed squares.
      double scale =
          2.0 / batch.slots().size() / batch.dimensions().devices() / batch.dimensions().antennas();
      gradients.forEach(g -> Arrays.setAll(g.derivatives(), i -> scale * g.derivatives()[i]));
      return gradients;
    }
  }

  @Override
  public void close() {
    OffHeap.releaseWorkspace();
  }

  private void load(List<Model> current, MiniBatch batch, int remembered) {
    Dimensions dimensions = batch.dimensions();
    models = current;
    equations.clear();
    while (networks.size() < models.size()) {
      networks.add(
          new DenseLayers(
              dimensions.devices(), dimensions.planes(), batch.slots().size(), remembered));
    }
    networks.forEach(DenseLayers::reset);
  }

  private void forward(int layer, MiniBatch batch) {
    for (var group : sharing(layer, batch).entrySet()) {
      NormalEquations shared = group.getKey();
      if (layer > 0) {
        multiply(shared, group.getValue(), layer);
      }
      for (int member : group.getValue()) {
        float eta = (float) models.get(member).eta()[layer];
        float lambda = (float) models.get(member).lambda()[layer];
        networks.get(member).forward(layer, shared.matched(), eta, lambda);
      }
    }
  }

  private void backward(int layer, MiniBatch batch, List<BatchGradient> gradients) {
    for (int member = 0; member < models.size(); member++) {
      DenseLayers network = networks.get(member);
      double[] derivatives = gradients.get(member).derivatives();
      derivatives[2 * layer + 1] =
          network.backThroughShrinkage(layer, (float) models.get(member).lambda()[layer]);
      derivatives[2 * layer] = network.stepDerivative(layer);
    }
    if (layer > 0) {
      sharing(layer, batch).forEach((shared, members) -> multiply(shared, members, layer));
      for (int member = 0; member < models.size(); member++) {
        networks.get(member).backThroughStep(layer, (float) models.get(member).eta()[layer]);
      }
    }
  }

  private void multiply(NormalEquations shared, List<Integer> members, int layer) {
    shared.multiply(
        members.stream().map(member -> networks.get(member).state()).toList(),
        members.stream().map(member -> networks.get(member).product(layer)).toList());
  }

  /** The models that have {@code layer}, by the equations that they use there. */
  private Map<NormalEquations, List<Integer>> sharing(int layer, MiniBatch batch) {
    Map<NormalEquations, List<Integer>> groups = new LinkedHashMap<>();
    for (int member : reaching(layer)) {
      Projection projection =
          Projection.of(models.get(member).schedule(), layer, batch.dimensions().pilotLength());
      NormalEquations shared =
          equations.computeIfAbsent(projection, p -> new NormalEquations(batch, p, models.size()));
      groups.computeIfAbsent(shared, unused -> new ArrayList<>()).add(member);
    }
    return groups;
  }

  private int[] reaching(int layer) {
    return IntStream.range(0, models.size())
        .filter(member -> layer < models.get(member).eta().length)
        .toArray();
  }

  private int depth() {
    return models.stream().mapToInt(model -> model.eta().length).max().orElse(0);
  }
}
