package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.receiver.kernel.Equations;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * The soft-threshold layers of one {@link Schedule}, on one thread: from x = 0, each takes x to
 * shrink(x + ηBᴴ(c − Bx)), where (B, c) is (A, y) or a sketch of it.
 *
 * <p>Observations are loaded in batches, and go through the layers in groups. On the direct kernel
 * a group is the whole batch, so that each layer reads its matrix once. On the gram kernel it is
 * one observation, whose columns of the Gram matrix then stay in cache from layer to layer.
 */
public final class Layers {
  /** Sees each layer's work, as training must. What it is given is valid only during the call. */
  @FunctionalInterface
  public interface Listener {
    void stepped(Step step);
  }

  /**
   * What one layer did to one observation.
   *
   * @param correlations holds Bᴴ(c − Bx) for x = {@code before}, from {@code correlationStart} on
   * @param residualNorm ‖c − Bx‖ for the same x
   */
  public record Step(
      int observation,
      int layer,
      SparseRows before,
      SparseRows after,
      float[] correlations,
      int correlationStart,
      double residualNorm) {}

  // Larger batches save no more time, and their buffers leave the cache.
  private static final int MOST_OBSERVATIONS = 32;
  private static final int MOST_PLANES = 64;

  private final Schedule schedule;
  private final Correlator exact;
  private final List<Correlator> sweeps;
  private final List<Correlator> byLayer = new ArrayList<>();
  private final List<Correlator> distinct;
  private final SoftShrinkage shrinkage;
  private final int planes;
  private final int devices;
  private final int batchSize;
  private final int groupSize;
  private final List<Iterate> iterates = new ArrayList<>();
  private final List<Iterate> group = new ArrayList<>();
  private float[] correlations = new float[0];
  private int loaded;

  public Layers(PilotOperators operators, int planes, Schedule schedule) {
    this.exact = Correlator.of(operators, planes, operators.exact());
    this.schedule = schedule;
    this.planes = planes;
    this.devices = operators.matrix().columns();
    this.shrinkage = new SoftShrinkage(devices, planes);
    boolean narrow = schedule.shortlisted() && NarrowCorrelator.pays(operators, planes);
    this.sweeps =
        narrow ? NarrowCorrelator.inTurn(operators, planes, schedule.sketchSize()) : List.of(exact);
    IdentityHashMap<Object, Correlator> made = new IdentityHashMap<>();
    for (int layer = 0, sketchedSoFar = 0; layer < schedule.layers(); layer++) {
      if (schedule.isExact(layer)) {
        byLayer.add(sweeps.get(layer / schedule.period() % sweeps.size()));
      } else if (schedule.shortlisted()) {
        byLayer.add(
            made.computeIfAbsent(
                schedule, unused -> new ShortlistCorrelator(operators.exact(), planes)));
      } else {
        List<Equations> inTurn = operators.sketched(schedule.sketch(), schedule.sketchSize());
        Equations equations = inTurn.get(sketchedSoFar++ % inTurn.size());
        byLayer.add(
            made.computeIfAbsent(equations, unused -> Correlator.of(operators, planes, equations)));
      }
    }
    this.distinct =
        Stream.of(byLayer, sweeps, List.of(exact)).flatMap(List::stream).distinct().toList();
    // An FFT reads no matrix that a batch could share.
    this.batchSize =
        operators.kind() == KernelKind.FFT
            ? 1
            : Math.max(1, Math.min(MOST_OBSERVATIONS, MOST_PLANES / planes));
    // A shortlist's columns, like those of the Gram matrix, stay in cache for one observation.
    this.groupSize =
        narrow || distinct.stream().allMatch(GramCorrelator.class::isInstance) ? 1 : batchSize;
  }

  /** Takes every observation through every layer of {@code model}, with no refit and no guard. */
  public void trace(Model model, List<Matrix> observations, Listener listener) {
    for (int first = 0; first < observations.size(); first += batchSize) {
      int count = load(observations, first);
      for (int next = 0; next < count; next += group.size()) {
        startGroup(next);
        for (int layer = 0; layer < byLayer.size(); layer++) {
          correlate(layer);
          for (Iterate iterate : group) {
            step(model, layer, iterate);
            listener.stepped(
                new Step(
                    first + iterate.observation,
                    layer,
                    iterate.previous,
                    iterate.signal,
                    correlations,
                    iterate.correlationStart,
                    Math.sqrt(iterate.residualEnergy)));
          }
        }
      }
    }
  }

  /** Sets the values of {@code onto} to its devices' rows of BᴴB × {@code right}. */
  public void gramProduct(int layer, SparseRows right, SparseRows onto) {
    byLayer.get(layer).gramProduct(right, onto);
  }

  /** Loads a batch that starts at {@code first}, and returns its size. */
  int load(List<Matrix> observations, int first) {
    loaded = Math.min(batchSize, observations.size() - first);
    long work = 0;
    for (int i = 0; i < distinct.size(); i++) {
      work += distinct.get(i).load(observations, first, loaded);
    }
    for (int i = 0; i < loaded; i++) {
      if (i == iterates.size()) {
        iterates.add(new Iterate(planes));
      }
      Iterate iterate = iterates.get(i);
      float[] values = observations.get(first + i).data();
      iterate.observation = i;
      iterate.observationEnergy = Floats.dot(values, 0, values, 0, values.length);
      iterate.signal.resize(0);
      iterate.shortlist.clear();
      iterate.work = work;
    }
    correlations = Correlator.atLeast(correlations, Math.min(groupSize, loaded) * planes * devices);
    return loaded;
  }

  /** Makes current, and returns, the group that starts at the loaded observation {@code first}. */
  List<Iterate> startGroup(int first) {
    group.clear();
    for (int i = first; i < Math.min(first + groupSize, loaded); i++) {
      group.add(iterates.get(i));
    }
    return group;
  }

  /** The first half of a layer, for the current group. */
  void correlate(int layer) {
    byLayer.get(layer).correlate(group, correlations);
  }

  /** The second half of a layer. */
  void step(Model model, int layer, Iterate iterate) {
    shrinkage.step(model, layer, iterate, correlations);
  }

  SoftShrinkage shrinkage() {
    return shrinkage;
  }

  Correlator exact() {
    return exact;
  }

  /** Each round of the refit is one more sweep over all devices. */
  Correlator ofRefit(int round) {
    return sweeps.get((schedule.exactLayers() + round) % sweeps.size());
  }

  float[] correlations() {
    return correlations;
  }
}
