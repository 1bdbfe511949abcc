package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.linalg.Floats;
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
    Rng rng = Rng.of(seed, "neighbour's pilot", device);
    Matrix pilot = Matrix.zeros(rows, 1, true);
    for (int i = 0; i < 2 * rows; i++) {
      pilot.data()[i] = (float) (rng.nextBoolean() ? Math.sqrt(0.5) : -Math.sqrt(0.5));
    }
    return pilot;
  }

  @Override
  public String toString() {
    return Floats.sha256(List.of(gains)) + " " + seed;
  }
}
