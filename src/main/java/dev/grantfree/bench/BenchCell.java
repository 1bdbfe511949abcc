package dev.grantfree.bench;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.SketchKind;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A cell, one Gaussian sketch of half its rows, and the slots that every contender gets. */
final class BenchCell {
  private static final long SEED = 1;
  private static final double NOISE_VARIANCE = 0.01;

  final String name;
  final Uplink uplink;
  final Conditions conditions;
  final Matrix sketch;
  final List<Transmission> slots;
  private final Map<KernelKind, Kernel> kernels = new EnumMap<>(KernelKind.class);

  /** Complex if it has several antennas. */
  BenchCell(int devices, int pilotLength, int antennas, double activity, int slotCount) {
    this(
        devices + " x " + pilotLength + (antennas > 1 ? ", " + antennas + " antennas" : ""),
        Uplink.of(
            Matrix.gaussian(pilotLength, devices, antennas > 1, 1, Rng.of(SEED, "pilots")),
            antennas),
        new Conditions(activity, 1, NOISE_VARIANCE),
        slotCount);
  }

  BenchCell(String name, Uplink uplink, Conditions conditions, int slotCount) {
    int pilotLength = uplink.pilotLength();
    this.name = name;
    this.uplink = uplink;
    this.conditions = conditions;
    this.sketch =
        Matrix.gaussian(
            pilotLength / 2, pilotLength, false, 2.0 / pilotLength, Rng.of(SEED, "sketch"));
    this.slots =
        IntStream.range(0, slotCount)
            .mapToObj(slot -> uplink.draw(conditions, Rng.of(SEED, "bench", slot)))
            .toList();
  }

  /** The paper's large system. */
  static BenchCell defaultCell(int slotCount) {
    return new BenchCell(1024, 512, 1, 0.05, slotCount);
  }

  /** P = 2, l = m/2, T = 40. */
  Schedule papersSchedule() {
    return new Schedule(2, SketchKind.GAUSSIAN, sketch.rows(), 40);
  }

  Preparation setting(KernelKind kind) {
    Kernel kernel =
        kernels.computeIfAbsent(kind, k -> Kernel.create(uplink, k, SEED).withSketchMatrix(sketch));
    return new Preparation(kernel, conditions, SEED);
  }
}
