package dev.grantfree.bench;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.link.Validation;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.SyntheticSlots;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.scenario.Scenario;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A cell, one Gaussian sketch of half its rows, and the slots that every contender gets. */
final class BenchCell {
  private static final int MOST_CHOOSING_SLOTS = 2000;

  final String name;
  final Scenario scenario;
  final Dictionary pilots;
  final Matrix sketch;

  /** The slots that are timed and reported: those of a {@link Validation}. */
  final List<Transmission> slots;

  /** Other slots, on which each contender's configuration is chosen. */
  final List<Transmission> choosingSlots;

  private final Map<KernelKind, ReceiverBelief> beliefs = new EnumMap<>(KernelKind.class);

  /** {@code text} is a scenario's. */
  BenchCell(String name, String text, int slotCount) {
    this.name = name;
    this.scenario = Scenario.parse(text);
    this.pilots = scenario.cell().drawPilots(scenario.seed());
    int rows = pilots.rows();
    this.sketch =
        Matrix.gaussian(rows / 2, rows, false, 2.0 / rows, Rng.of(scenario.seed(), "sketch"));
    this.slots = draw(belief(KernelKind.AUTO), slotCount);
    this.choosingSlots =
        draw(forChoosing(belief(KernelKind.AUTO)), Math.min(slotCount, MOST_CHOOSING_SLOTS));
  }

  /** The paper's large system. */
  static BenchCell defaultCell(int slotCount) {
    return new BenchCell("1024 x 512", "", slotCount);
  }

  /** P = 2, l = m/2, T = 40. */
  IstaConfiguration papersConfiguration() {
    return IstaConfiguration.learned(new Schedule(2, SketchKind.GAUSSIAN, sketch.rows(), 40), 0);
  }

  /** What {@code auto} chooses from. */
  List<Configuration> candidates() {
    return scenario.receiverBuilder().candidates(scenario.outline());
  }

  ReceiverBelief belief(KernelKind kind) {
    return beliefs.computeIfAbsent(
        kind == KernelKind.AUTO ? scenario.kernelKind() : kind,
        own ->
            scenario.belief(
                PilotOperators.create(pilots, scenario.cell().antennas(), own, scenario.seed())
                    .withSketchMatrix(sketch)));
  }

  /** The belief whose validation is made on the {@link #choosingSlots}. */
  static ReceiverBelief forChoosing(ReceiverBelief belief) {
    return belief.with(belief.conditions(), Rng.split(belief.seed(), "choosing"));
  }

  private static List<Transmission> draw(ReceiverBelief belief, int count) {
    return IntStream.range(0, count)
        .mapToObj(slot -> SyntheticSlots.independent(belief, slot))
        .toList();
  }
}
