package dev.grantfree.receiver.unfolded;

import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.PhaseTransition;
import dev.grantfree.receiver.Pins;
import dev.grantfree.receiver.Recipe;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.ThresholdRule;
import dev.grantfree.receiver.kernel.SketchKind;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The configurations with posterior layers, which trade work for accuracy by P, l and T together.
 */
record PosteriorLadder(IstaFamily family, Pins pins, CellOutline cell) {
  /** l is {@code senders} times as many devices as send in an everyday slot. */
  private record Rung(int period, double senders, int layers) {}

  private static final List<Rung> WHITENED =
      List.of(
          new Rung(3, 1.6, 3),
          new Rung(2, 1.6, 4),
          new Rung(4, 1.6, 6),
          new Rung(3, 2, 6),
          new Rung(3, 2, 8),
          new Rung(2, 2.5, 10),
          new Rung(3, 4, 14));
  private static final List<Rung> ONSAGER =
      List.of(
          new Rung(3, 2, 3),
          new Rung(3, 3, 6),
          new Rung(4, 3, 10),
          new Rung(3, 4, 14),
          new Rung(1, 6, 24));
  private static final List<Integer> UNSKETCHED_LAYERS = List.of(1, 2, 4, 7, 12, 24);

  // Whitening is taken while it costs at most so many sweeps a layer.
  private static final double WHITENING_SWEEPS = 3;

  // Among access points it misses a tenth of what the Onsager term does, so it may cost far more.
  private static final int MOST_SYMBOLS_AMONG_POINTS = 128;
  // Below this SNR after the pilot's gain, the soft threshold's bias costs senders.
  private static final double LOW_SNR = 300;

  // Shares of the load at which soft thresholds break down, and of the symbols that a refit has.
  private static final double HEAVY_LOAD = 0.8;
  private static final double BEYOND_REFIT = 0.7;

  /** Whether posterior layers are whitened in this cell. */
  static boolean whitens(CellOutline cell) {
    double symbols = cell.pilotLength();
    double layer =
        symbols * symbols * (1.7 * cell.senders() + symbols / 6) * (cell.complex() ? 4 : 1);
    return layer <= WHITENING_SWEEPS * cell.sweepCost() * cell.layout().delays()
        || (cell.points() > 1 && symbols <= MOST_SYMBOLS_AMONG_POINTS);
  }

  /** Whether they may beat soft thresholds with a refit. */
  boolean worthTrying() {
    Conditions believed = cell.believed();
    double capacity = PhaseTransition.senders(cell.columns(), cell.pilotLength(), cell.planes());
    return cell.points() > 1
        || cell.layout().delays() > 1
        || whitens(cell)
        || cell.senders() > HEAVY_LOAD * capacity
        || cell.pilotLength() * believed.signalPower() < LOW_SNR * believed.noiseVariance();
  }

  /** Whether soft thresholds are not even worth training. */
  boolean unrivalled() {
    return cell.points() > 1
        || cell.senders() > (whitens(cell) ? BEYOND_REFIT : 1) * cell.pilotLength();
  }

  List<Configuration> configurations() {
    boolean unsketched = family.period().orElse(pins.period().orElse(0)) == 1;
    Stream<Schedule> schedules =
        unsketched
            ? UNSKETCHED_LAYERS.stream().map(layers -> Schedule.exact(pins.layers().orElse(layers)))
            : (whitens(cell) ? WHITENED : ONSAGER).stream().map(this::pinned);
    // The last of equal ones stays, so that the most thorough is at the end.
    List<Schedule> all = schedules.toList();
    return IntStream.range(0, all.size())
        .filter(i -> all.lastIndexOf(all.get(i)) == i)
        .mapToObj(
            i ->
                new Configuration(
                    family.name(),
                    all.get(i),
                    ThresholdRule.POSTERIOR,
                    pins.refit().orElse(0),
                    Recipe.FAST))
        .toList();
  }

  private Schedule pinned(Rung rung) {
    boolean sketchAskedFor = pins.sketchSize().isPresent() || pins.sketch().isPresent();
    int period = pins.period().orElse(sketchAskedFor ? Math.max(rung.period(), 2) : rung.period());
    int size = cell.shortlistLength(rung.senders());
    return new Schedule(
        period,
        SketchKind.SHORTLIST,
        pins.sketchSize().orElse(size),
        pins.layers().orElse(rung.layers()));
  }
}
