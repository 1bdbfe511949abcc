package dev.grantfree.receiver.unfolded;

import static dev.grantfree.receiver.kernel.SketchKind.COUNT;
import static dev.grantfree.receiver.kernel.SketchKind.GAUSSIAN;
import static dev.grantfree.receiver.kernel.SketchKind.ROW_BLOCKS;

import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * The configurations with soft thresholds that are worth training: few enough to start quickly, yet
 * spanning the range of work.
 *
 * <p>When T is free, the first allowed pair of P and l gets several depths, and a few others get
 * one depth each. When T is fixed, configurations differ only in P and l.
 */
record SoftThresholdCandidates(IstaFamily family, FixedSettings fixed, CellOutline cell) {
  /** P and the sketch, without T; l is m divided by {@code divisor}. */
  private record SketchShape(int period, int divisor, SketchKind sketch) {}

  /**
   * T, and the refit's rounds with {@code refit = on}. Deeper candidates get more rounds: those
   * recover crowded slots, and cost nothing once the detected set stops changing.
   */
  private record Depth(int layers, int refitRounds) {}

  /** The depths to try: one for each other sketch shape, and several for the first. */
  private record Depths(int ofOthers, List<Depth> ofFirst) {
    Depths(int ofOthers, Depth... ofFirst) {
      this(ofOthers, List.of(ofFirst));
    }
  }

  private static final SketchShape PAPERS_SHAPE = new SketchShape(2, 2, GAUSSIAN);
  private static final int PAPERS_LAYERS = 40;
  private static final List<SketchShape> SHAPES =
      List.of(
          new SketchShape(1, 2, GAUSSIAN),
          PAPERS_SHAPE,
          new SketchShape(5, 4, ROW_BLOCKS),
          new SketchShape(3, 2, ROW_BLOCKS),
          new SketchShape(8, 8, ROW_BLOCKS),
          new SketchShape(5, 2, COUNT));

  private static final Depths WITH_REFIT =
      new Depths(8, new Depth(2, 2), new Depth(3, 4), new Depth(5, 8), new Depth(10, 16));
  private static final Depths WITHOUT_REFIT =
      new Depths(12, new Depth(4, 0), new Depth(8, 0), new Depth(14, 0), new Depth(24, 0));
  private static final Depths COSTLY =
      new Depths(6, new Depth(2, 2), new Depth(3, 24), new Depth(9, 24));
  private static final SketchShape SHORTLIST_SHAPE = new SketchShape(3, 2, SketchKind.SHORTLIST);
  private static final Depth SHORTLIST_DEPTH = new Depth(3, 10);
  private static final Depths UNLEARNED =
      new Depths(40, new Depth(10, 2), new Depth(40, 4), new Depth(160, 8));

  // From this many multiply-adds a layer, a full catalogue would take minutes to train.
  private static final double COSTLY_LAYER = 2e6;

  List<Configuration> configurations() {
    if (fixed.recipe() == Recipe.PAPER && family.learns()) {
      return List.of(
          configuration(
              withFixed(PAPERS_SHAPE, fixed.layers().orElse(PAPERS_LAYERS)),
              DetectorFactory.DEFAULT_REFIT_ROUNDS));
    }
    Depths depths = depths();
    List<Schedule> shapes = shapes(fixed.layers().orElse(depths.ofOthers()));
    boolean free = fixed.layers().isEmpty();
    Stream<Configuration> others =
        free && shortlistPays()
            ? Stream.of(
                configuration(
                    withFixed(SHORTLIST_SHAPE, SHORTLIST_DEPTH.layers()),
                    SHORTLIST_DEPTH.refitRounds()))
            : shapes.stream()
                .skip(1)
                .limit(!free ? shapes.size() : costly() ? 1 : 2)
                .map(shape -> configuration(shape, DetectorFactory.DEFAULT_REFIT_ROUNDS));
    Stream<Configuration> first =
        free
            ? depths.ofFirst().stream().map(depth -> configuration(shapes.get(0), depth))
            : Stream.of(configuration(shapes.get(0), DetectorFactory.DEFAULT_REFIT_ROUNDS));
    return Stream.concat(others, first).toList();
  }

  private boolean costly() {
    return cell.sweepCost() > COSTLY_LAYER;
  }

  /** In a costly cell, a shortlist with a refit does better than any sketch of rows. */
  private boolean shortlistPays() {
    return family.equals(IstaFamily.DU_PSISTA)
        && cell.kernel() != KernelKind.FFT
        && depths().equals(COSTLY)
        && fixed.sketch().isEmpty()
        && fixed.period().orElse(2) > 1;
  }

  private Depths depths() {
    if (!family.learns()) {
      return UNLEARNED;
    }
    if (fixed.refit().equals(OptionalInt.of(0))) {
      return WITHOUT_REFIT;
    }
    return costly() ? COSTLY : WITH_REFIT;
  }

  private List<Schedule> shapes(int layers) {
    Stream<SketchShape> shapes = SHAPES.stream();
    if (costly() && fixed.sketch().isEmpty()) {
      // Row blocks need no sketched copy of a large matrix.
      shapes = shapes.map(shape -> new SketchShape(shape.period(), shape.divisor(), ROW_BLOCKS));
    }
    // On the gram kernel a sketched layer costs what an exact one does, and by FFT it costs more.
    int most =
        cell.kernel() == KernelKind.FFT
            ? 1
            : cell.kernel() == KernelKind.GRAM || costly() ? 3 : SHAPES.size();
    return shapes.map(shape -> withFixed(shape, layers)).distinct().limit(most).toList();
  }

  private Schedule withFixed(SketchShape shape, int layers) {
    // Without a sketch, classic PSISTA would be ISTA under another name.
    boolean sketchAskedFor =
        fixed.sketchSize().isPresent() || fixed.sketch().isPresent() || !family.learns();
    int period =
        fixed.period().orElse(sketchAskedFor ? Math.max(shape.period(), 2) : shape.period());
    SketchKind sketch = fixed.sketch().orElse(shape.sketch());
    int sketchSize =
        sketch == SketchKind.SHORTLIST
            ? cell.shortlistLength(16.0 / shape.divisor())
            : Math.max(1, cell.dimensions().pilotLength() / shape.divisor());
    return new Schedule(
        family.period().orElse(period), sketch, fixed.sketchSize().orElse(sketchSize), layers);
  }

  private Configuration configuration(Schedule shape, Depth depth) {
    // A sketched layer gains less than an exact one, so sketched schedules get twice the layers.
    int stretch = family.learns() && shape.period() != 1 ? 2 : 1;
    return configuration(shape.withLayers(stretch * depth.layers()), depth.refitRounds());
  }

  private Configuration configuration(Schedule schedule, int refitRounds) {
    Recipe recipe = family.learns() ? fixed.recipe() : Recipe.FAST;
    ThresholdRule threshold =
        recipe == Recipe.PAPER
            ? ThresholdRule.FIXED
            : fixed.threshold().orElse(ThresholdRule.RESIDUAL);
    return new IstaConfiguration(
        family, schedule, threshold, fixed.refit().orElse(refitRounds), recipe);
  }
}
