package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import java.util.Arrays;

/**
 * What is fixed about a cell's radio, all of which a receiver may know.
 *
 * <p>Y (m × antennas) = A (m × n) X + W. A sender's row of X is Gaussian with variance {@code
 * signalPower × gains[device]}, drawn anew each slot; other rows are zero. X and W are complex when
 * A is.
 *
 * @param pilots A, whose entries have unit mean power
 * @param gains each device's large-scale power gain
 */
public record Uplink(Matrix pilots, int antennas, float[] gains) {
  /** An uplink on which all devices arrive equally strong. */
  public static Uplink of(Matrix pilots, int antennas) {
    float[] gains = new float[pilots.columns()];
    Arrays.fill(gains, 1);
    return new Uplink(pilots, antennas, gains);
  }

  public int devices() {
    return pilots.columns();
  }

  public int pilotLength() {
    return pilots.rows();
  }

  public boolean complex() {
    return pilots.complex();
  }

  /** Floats in one row of X or Y. */
  public int planes() {
    return antennas * pilots.parts();
  }

  /** A slot in which each device sends with the chance {@code conditions.activity()}. */
  public Transmission draw(Conditions conditions, Rng rng) {
    SparseRows signal = new SparseRows(planes(), 16 + (int) (conditions.activity() * devices()));
    double device = rng.nextGeometric(conditions.activity());
    for (; device < devices(); device += 1.0 + rng.nextGeometric(conditions.activity())) {
      signal.resize(signal.size() + 1);
      signal.devices()[signal.size() - 1] = (int) device;
    }
    return transmit(signal, conditions, rng);
  }

  /** A slot in which {@code senders}, in rising order, send. */
  public Transmission transmit(int[] senders, Conditions conditions, Rng rng) {
    SparseRows signal = new SparseRows(planes(), senders.length);
    signal.resize(senders.length);
    System.arraycopy(senders, 0, signal.devices(), 0, senders.length);
    return transmit(signal, conditions, rng);
  }

  private Transmission transmit(SparseRows signal, Conditions conditions, Rng rng) {
    // Noise comes first, so that a slot has the same noise whoever sends in it.
    Matrix observation =
        Matrix.gaussian(pilotLength(), antennas, complex(), conditions.noiseVariance(), rng);
    int planes = planes();
    for (int k = 0; k < signal.size(); k++) {
      double power = conditions.signalPower() * gains[signal.devices()[k]];
      double deviation = Math.sqrt(power / pilots.parts());
      for (int p = 0; p < planes; p++) {
        signal.values()[k * planes + p] = (float) (deviation * rng.nextGaussian());
      }
    }
    new Multiplier().addProduct(1, Operand.of(pilots), signal, observation.data(), 0);
    return new Transmission(signal, observation);
  }
}
