package dev.grantfree.receiver.unfolded.paper;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Rng;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.training.Adam;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Incremental training of η and fixed thresholds λ. Stage t adds layer t, and trains all t layers
 * by Adam on the mean squared error, with a fresh A and S in each step.
 *
 * <p>A stage depends only on the seed and on the one before it. So the first t stages of a long
 * training are the whole of a short one, and a training can be taken up after any stage.
 *
 * @param steps of each stage
 */
public record PaperRecipe(Ensemble ensemble, long seed, int batchSize, int steps) {
  private static final int BATCH_SIZE = 50;
  static final int STEPS = 50;

  private static final double RATE_AT_PERIOD_2 = 2.5e-5;
  private static final double RATE_FACTOR_PER_3_PERIODS = 0.4;
  private static final double RATE_WITHOUT_EXACT_LAYERS = 1e-6;

  // The share of the heap that the layers' stored activations may take.
  private static final double HEAP_SHARE = 0.7;

  /** A model for all cells of the believed size. It does not depend on this cell's own pilots. */
  public static Model train(Schedule schedule, ReceiverBelief belief, Progress progress) {
    Ensemble ensemble = Ensemble.like(belief);
    PaperRecipe recipe = new PaperRecipe(ensemble, belief.seed(), BATCH_SIZE, STEPS);
    recipe.requireRoom(1, schedule.layers());
    double whole = layersIn(schedule.layers());
    List<PartialModel> partial = List.of(PartialModel.WITHOUT_LAYERS);
    for (int depth = 1; depth <= schedule.layers(); depth++) {
      int stage = depth;
      Progress ofStage =
          (share, loss) -> progress.stepped((layersIn(stage - 1) + share * stage) / whole, loss);
      partial = recipe.stage(List.of(schedule), partial, ofStage);
    }
    return partial.get(0).model(schedule);
  }

  /** The layers of all stages up to {@code depth}, which their cost is in proportion to. */
  public static long layersIn(int depth) {
    return depth * (depth + 1L) / 2;
  }

  /**
   * Adam's rate. The paper gives 2.5e-5, 1e-5 and 4e-6 for P = 2, 5 and 8, which lie on one
   * geometric line, and 1e-6 for sketched layers alone.
   */
  public static double rate(Schedule schedule) {
    if (schedule.period() == Schedule.NEVER_EXACT) {
      return RATE_WITHOUT_EXACT_LAYERS;
    }
    double thirds = Math.max(schedule.period() - 2, 0) / 3.0;
    return Math.max(
        RATE_AT_PERIOD_2 * Math.pow(RATE_FACTOR_PER_3_PERIODS, thirds), RATE_WITHOUT_EXACT_LAYERS);
  }

  /**
   * Gives a further layer to the model of each schedule, and trains it. All have the same depth,
   * and see the same mini-batches.
   *
   * @param progress hears of the first one's loss
   */
  public List<PartialModel> stage(
      List<Schedule> schedules, List<PartialModel> before, Progress progress) {
    double initialValue = initialValue();
    PartialModel[] partial =
        before.stream().map(t -> t.withNewLayer(initialValue)).toArray(PartialModel[]::new);
    int depth = partial[0].parameters().length / 2;
    // Each stage gets a new optimiser, as one batch that diverges would stall the old one for good.
    List<Adam> optimisers = before.stream().map(unused -> new Adam(2 * depth)).toList();
    try (JointPass pass = new JointPass()) {
      for (int step = 0; step < steps; step++) {
        List<Model> models =
            IntStream.range(0, partial.length)
                .mapToObj(i -> partial[i].model(schedules.get(i)))
                .toList();
        MiniBatch batch = ensemble.draw(batchSize, Rng.split(seed, "paper training", depth, step));
        List<JointPass.BatchGradient> gradients = pass.gradients(models, batch);
        for (int i = 0; i < partial.length; i++) {
          partial[i].descend(
              gradients.get(i).derivatives(), optimisers.get(i), rate(schedules.get(i)));
        }
        progress.stepped((step + 1.0) / steps, gradients.get(0).meanErrorNorm());
      }
    }
    return List.of(partial);
  }

  /** Refuses at once a training whose last stage would not fit in the heap. */
  public void requireRoom(int models, int layers) {
    long planes = ensemble.dimensions().planes();
    long bytes =
        (2L * layers + 1)
            * models
            * batchSize
            * planes
            * ensemble.dimensions().devices()
            * Float.BYTES;
    if (bytes > HEAP_SHARE * Runtime.getRuntime().maxMemory()) {
      throw BadInputException.formatted(
          "the paper's recipe needs %.1f GB of heap for %d layers on %d devices; use fewer of either, or raise -Xmx in JAVA_OPTS",
          bytes / HEAP_SHARE / 1e9, layers, ensemble.dimensions().devices());
    }
  }

  /** The classic step of one draw, at which every η and λ starts. */
  private double initialValue() {
    return ensemble.draw(0, Rng.split(seed, "paper start")).classicStep();
  }
}
