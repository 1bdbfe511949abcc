package dev.grantfree.adapt.catalogue;

import static dev.grantfree.receiver.kernel.SketchKind.COUNT;
import static dev.grantfree.receiver.kernel.SketchKind.GAUSSIAN;
import static dev.grantfree.receiver.kernel.SketchKind.ROW_BLOCKS;

import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Recipe;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.IstaFamily;
import dev.grantfree.scenario.CellSettings;
import dev.grantfree.scenario.ReceiverSettings;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Which configurations are worth training: few enough to start quickly, yet spanning the range.
 *
 * <p>With T free, the first shape that the pins allow gets a ladder of depths, and a few others one
 * depth each. With T pinned, the shapes are the dial.
 */
public final class Candidates {
  /** A schedule without its depth; l is m over {@code divisor}. */
  private record Shape(int period, int divisor, SketchKind sketch) {}

  /**
   * One depth of a ladder. Rounds of refit cost nothing once the devices found stand still, and are
   * what recovers a crowded slot, so with {@code refit = on} deeper rungs may take more.
   */
  private record Rung(int layers, int refitRounds, boolean forCrowds) {}

  /** The depths of the first shape, and the one depth of the others. */
  private record Ladder(int layersOfOthers, List<Rung> rungs) {
    Ladder(int layersOfOthers, Rung... rungs) {
      this(layersOfOthers, List.of(rungs));
    }
  }

  private static final List<Shape> SHAPES =
      List.of(
          new Shape(1, 2, GAUSSIAN),
          new Shape(2, 2, GAUSSIAN),
          new Shape(5, 4, ROW_BLOCKS),
          new Shape(3, 2, ROW_BLOCKS),
          new Shape(8, 8, ROW_BLOCKS),
          new Shape(5, 2, COUNT));
  private static final Shape PAPERS_SHAPE = new Shape(2, 2, GAUSSIAN);
  private static final int PAPERS_LAYERS = 40;

  private static final Ladder WITH_REFIT =
      new Ladder(8, usual(2, 2), usual(3, 4), usual(5, 8), crowded(10, 16));
  private static final Ladder WITHOUT_REFIT =
      new Ladder(12, usual(4, 0), usual(8, 0), usual(14, 0), crowded(24, 0));
  private static final Ladder COSTLY = new Ladder(6, usual(2, 2), usual(4, 6), crowded(9, 12));
  private static final Ladder UNLEARNED = new Ladder(40, usual(10, 2), usual(40, 4), usual(160, 8));

  private static final Map<String, List<Integer>> BASELINE_ITERATIONS =
      Map.of(
          "amp",
          List.of(6, 12, 25, 50),
          "fista",
          List.of(25, 100, 400),
          "covariance",
          List.of(3, 10),
          "omp",
          List.of(1),
          "oracle",
          List.of(1));

  // From this many multiply-adds a layer, a full catalogue would take minutes to train.
  private static final double COSTLY_LAYER = 2e6;

  private final ReceiverSettings receiver;
  private final Recipe recipe;
  private final int pilotLength;
  private final boolean onGram;
  private final IstaFamily family;
  private final boolean costly;

  private Candidates(Scenario scenario, IstaFamily family) {
    CellSettings cell = scenario.cell();
    int parts = cell.complex() ? 2 : 1;
    this.receiver = scenario.receiver();
    this.recipe = scenario.trainer().recipe();
    this.pilotLength = cell.pilotLength();
    this.onGram =
        Kernel.resolve(receiver.kernel(), cell.devices(), cell.complex()) == KernelKind.GRAM;
    this.family = family;
    this.costly =
        (double) cell.devices() * pilotLength * cell.antennas() * parts * parts > COSTLY_LAYER;
  }

  public static List<Candidate> of(Scenario scenario) {
    return IstaFamily.named(scenario.receiver().algorithm())
        .map(family -> new Candidates(scenario, family).unfolded())
        .orElseGet(() -> baseline(scenario.receiver()));
  }

  private static List<Candidate> baseline(ReceiverSettings receiver) {
    List<Integer> iterations =
        receiver.layers().isPresent()
            ? List.of(receiver.layers().getAsInt())
            : BASELINE_ITERATIONS.getOrDefault(receiver.algorithm(), List.of(PAPERS_LAYERS));
    return iterations.stream()
        .map(
            count ->
                new Configuration(
                    receiver.algorithm(),
                    Schedule.exact(count),
                    receiver.threshold(),
                    receiver.refitRounds(),
                    Recipe.FAST))
        .map(configuration -> new Candidate(configuration, false))
        .toList();
  }

  private List<Candidate> unfolded() {
    if (recipe == Recipe.PAPER && family.learned()) {
      return List.of(candidate(pinned(PAPERS_SHAPE, receiver.layers().orElse(PAPERS_LAYERS))));
    }
    if (receiver.layers().isPresent()) {
      return shapes(receiver.layers().getAsInt()).stream().map(this::candidate).toList();
    }
    Ladder ladder = ladder();
    List<Schedule> shapes = shapes(ladder.layersOfOthers());
    return Stream.concat(
            ladder.rungs().stream().map(rung -> candidate(shapes.get(0), rung)),
            shapes.stream().skip(1).limit(costly ? 1 : 2).map(this::candidate))
        .toList();
  }

  private Ladder ladder() {
    if (!family.learned()) {
      return UNLEARNED;
    }
    if (receiver.refitRounds() == 0) {
      return WITHOUT_REFIT;
    }
    return costly ? COSTLY : WITH_REFIT;
  }

  private List<Schedule> shapes(int layers) {
    Stream<Shape> shapes = SHAPES.stream();
    if (costly && receiver.sketch().isEmpty()) {
      // Row blocks need no sketched copy of a large matrix.
      shapes = shapes.map(shape -> new Shape(shape.period(), shape.divisor(), ROW_BLOCKS));
    }
    // On the gram kernel a sketched layer costs what an exact one does.
    int most = onGram || costly ? 3 : SHAPES.size();
    List<Schedule> allowed = shapes.map(shape -> pinned(shape, layers)).distinct().toList();
    return allowed.subList(0, Math.min(allowed.size(), most));
  }

  private Schedule pinned(Shape shape, int layers) {
    boolean sketchAskedFor = receiver.sketchSize().isPresent() || receiver.sketch().isPresent();
    int period =
        receiver.period().orElse(sketchAskedFor ? Math.max(shape.period(), 2) : shape.period());
    int sketchSize = Math.max(1, pilotLength / shape.divisor());
    return new Schedule(
        family.period(period),
        receiver.sketch().orElse(shape.sketch()),
        receiver.sketchSize().orElse(sketchSize),
        layers);
  }

  private Candidate candidate(Schedule shape, Rung rung) {
    // A sketched layer gains less than an exact one.
    int stretch = family.learned() && shape.period() != 1 ? 2 : 1;
    Schedule schedule = shape.withLayers(stretch * rung.layers());
    return new Candidate(
        configuration(schedule, receiver.refit().orElse(rung.refitRounds())), rung.forCrowds());
  }

  private Candidate candidate(Schedule schedule) {
    return new Candidate(configuration(schedule, receiver.refitRounds()), false);
  }

  private Configuration configuration(Schedule schedule, int refitRounds) {
    return new Configuration(
        receiver.algorithm(), schedule, receiver.threshold(), refitRounds, recipe);
  }

  private static Rung usual(int layers, int refitRounds) {
    return new Rung(layers, refitRounds, false);
  }

  private static Rung crowded(int layers, int refitRounds) {
    return new Rung(layers, refitRounds, true);
  }
}
