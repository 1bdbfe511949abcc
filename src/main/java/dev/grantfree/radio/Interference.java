package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.linalg.Floats;
import dev.grantfree.radio.pilots.PilotKind;
import java.util.List;

/**
 * The devices of the neighbouring cells, which send with the cell's own activity and fading model.
 * Each has a pilot of its own, of random QPSK symbols.
 *
 * @param gains each device's mean power at our base station; not to be changed
 * @param seed of the pilots
 */
public record Interference(float[] gains, long seed) {
  public static final Interference NONE = new Interference(new float[0], 0);

  public boolean exists() {
    return gains.length > 0;
  }

  /** The mean power in an entry of Y. */
  public double power(Conditions conditions) {
    return conditions.activity() * conditions.signalPower() * Floats.mean(gains) * gains.length;
  }

  Matrix pilot(int device, int rows) {
    return PilotKind.QPSK
        .draw(rows, 1, 0, true, Rng.of(seed, "neighbour's pilot", device))
        .toMatrix();
  }

  @Override
  public String toString() {
    return Floats.sha256(List.of(gains)) + " " + seed;
  }
}
