package dev.grantfree.receiver.unfolded.paper;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All cells of one shape whose pilots are Gaussian. The paper trains for, and scores on, the whole
 * of such a family.
 */
public record Ensemble(
    int pilotLength, int antennas, boolean complex, float[] gains, Conditions conditions) {

  /** The paper's model: real, with one antenna and equal gains. */
  public static Ensemble real(int devices, int pilotLength, Conditions conditions) {
    float[] gains = new float[devices];
    Arrays.fill(gains, 1);
    return new Ensemble(pilotLength, 1, false, gains, conditions);
  }

  public static Ensemble like(Uplink uplink, Conditions conditions) {
    float[] gains = new float[uplink.columns()];
    IntStream.range(0, gains.length).forEach(column -> gains[column] = uplink.gain(column));
    return new Ensemble(
        uplink.pilotLength(),
        uplink.antennas(),
        uplink.complex(),
        gains,
        conditions.withActivity(conditions.activity() / uplink.layout().delays()));
  }

  /** A fresh A, and {@code size} slots on it. */
  public MiniBatch draw(int size, long seed) {
    Matrix pilots = Matrix.gaussian(pilotLength, gains.length, complex, 1, Rng.of(seed, "pilots"));
    Uplink uplink = new Uplink(pilots, antennas, gains);
    List<Transmission> slots =
        IntStream.range(0, size)
            .mapToObj(slot -> uplink.draw(conditions, Rng.of(seed, "slot", slot)))
            .toList();
    return new MiniBatch(uplink, slots, seed);
  }
}
