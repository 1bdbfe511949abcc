package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import org.apache.commons.math3.util.MathArrays;

/**
 * The power of an observation, from which the number of senders is estimated. An access point next
 * to a device hears mostly that device, so access points with even gains get more weight.
 */
public final class ReceivedPower {
  private final double[] weights;
  private final float[] gains;

  public ReceivedPower(Uplink uplink) {
    double[] evenness = new double[uplink.dimensions().points()];
    for (int point = 0; point < evenness.length; point++) {
      double sum = 0;
      double squares = 0;
      for (double gain : uplink.gains().at(point)) {
        sum += gain;
        squares += gain * gain;
      }
      evenness[point] = sum / squares;
    }
    this.weights = MathArrays.normalizeArray(evenness, 1);
    this.gains = new float[uplink.dimensions().devices()];
    for (int point = 0; point < weights.length; point++) {
      Floats.addScaled((float) weights[point], uplink.gains().at(point), 0, gains, 0, gains.length);
    }
  }

  /**
   * The power per entry of Y. Its mean is the noise variance plus signal power × the senders'
   * gains.
   */
  public double of(Matrix observation) {
    int antennas = observation.columns() / weights.length;
    double sum = 0;
    for (int antenna = 0; antenna < observation.columns(); antenna++) {
      sum += weights[antenna / antennas] * observation.columnEnergy(antenna);
    }
    return sum / antennas / observation.rows();
  }

  /** Each device's gain in {@link #of}. Not to be changed. */
  public float[] gains() {
    return gains;
  }

  public double meanGain() {
    return Floats.mean(gains);
  }
}
