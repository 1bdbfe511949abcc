package dev.grantfree.receiver.unfolded.paper;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.ColumnLayout;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.GaussianFading;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Propagation;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All cells of one size whose pilots are Gaussian. The paper trains and tests on a fresh matrix in
 * each mini-batch.
 */
public record Ensemble(
    Dimensions dimensions, LargeScaleGains gains, Propagation propagation, Conditions conditions) {
  private record Member(
      Matrix pilots, Dimensions dimensions, LargeScaleGains gains, Propagation propagation)
      implements Uplink {}

  /** The paper's model: real, with one antenna and equal gains. */
  public static Ensemble real(int devices, int pilotLength, Conditions conditions) {
    return new Ensemble(
        new Dimensions(ColumnLayout.onTime(devices), pilotLength, 1, 1, false),
        LargeScaleGains.equal(devices, 1),
        Propagation.of(new GaussianFading(false), pilotLength),
        conditions);
  }

  /** Cells with one base station, and a device for each column of the believed cell. */
  public static Ensemble like(ReceiverBelief belief) {
    float[] gains = new float[belief.layout().columns()];
    IntStream.range(0, gains.length).forEach(column -> gains[column] = belief.gain(column));
    Conditions conditions = belief.conditions();
    return new Ensemble(
        Dimensions.of(belief.pilots(), belief.dimensions().antennas()),
        LargeScaleGains.of(gains),
        belief.propagation(),
        conditions.withActivity(conditions.activity() / belief.layout().delays()));
  }

  /** A fresh A, and {@code size} slots on it. */
  public MiniBatch draw(int size, long seed) {
    Matrix pilots =
        Matrix.gaussian(
            dimensions.pilotLength(),
            dimensions.columns(),
            dimensions.complex(),
            1,
            Rng.of(seed, "pilots"));
    Uplink uplink = new Member(pilots, dimensions, gains, propagation);
    List<Transmission> slots =
        IntStream.range(0, size)
            .mapToObj(slot -> SlotGenerator.draw(uplink, conditions, Rng.of(seed, "slot", slot)))
            .toList();
    return new MiniBatch(pilots, dimensions, slots, seed);
  }
}
