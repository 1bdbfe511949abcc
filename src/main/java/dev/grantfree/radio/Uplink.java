package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.CombinationSampler;

/**
 * What is fixed about a cell's radio, all of which a receiver may know.
 *
 * <p>Y (m × antennas) = A (m × n) X + W. A sender's row of X is Gaussian with variance {@code
 * signalPower × gains[device]}, drawn anew each slot; other rows are zero. X and W are complex when
 * A is.
 *
 * @param pilots A, whose entries have unit mean power
 * @param gains each device's large-scale power gain
 * @param busyness each device's activity over the mean of all; empty if they are alike
 */
public record Uplink(Matrix pilots, int antennas, float[] gains, float[] busyness) {
  public Uplink(Matrix pilots, int antennas, float[] gains) {
    this(pilots, antennas, gains, new float[0]);
  }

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

  public double busyness(int device) {
    return busyness.length == 0 ? 1 : busyness[device];
  }

  public double meanGain() {
    return IntStream.range(0, gains.length)
        .mapToDouble(device -> gains[device])
        .average()
        .orElseThrow();
  }

  /** A slot as a receiver believes them to be, to train and calibrate on. */
  public Transmission draw(Conditions conditions, Rng rng) {
    SparseRows signal = SparseRows.of(planes(), senders(conditions, rng));
    Matrix noise = noise(conditions, rng);
    int planes = planes();
    for (int k = 0; k < signal.size(); k++) {
      double power = conditions.signalPower() * gains[signal.devices()[k]];
      double deviation = Math.sqrt(power / pilots.parts());
      for (int p = 0; p < planes; p++) {
        signal.values()[k * planes + p] = (float) (deviation * rng.nextGaussian());
      }
    }
    return superpose(signal, noise);
  }

  /** In rising order. */
  int[] senders(Conditions conditions, Rng rng) {
    double activity = conditions.activity();
    if (busyness.length > 0) {
      return IntStream.range(0, devices())
          .filter(device -> rng.nextDouble() < activity * busyness[device])
          .toArray();
    }
    int count = (int) Math.round(activity * devices());
    if (conditions.fixedCount() && count > 0) {
      return IntStream.of(new CombinationSampler(rng, devices(), count).sample())
          .sorted()
          .toArray();
    }
    IntStream.Builder senders = IntStream.builder();
    for (double device = rng.nextGeometric(activity);
        device < devices();
        device += 1.0 + rng.nextGeometric(activity)) {
      senders.add((int) device);
    }
    return senders.build().toArray();
  }

  public Matrix noise(Conditions conditions, Rng rng) {
    return Matrix.gaussian(pilotLength(), antennas, complex(), conditions.noiseVariance(), rng);
  }

  /** Y = A X + W, written over {@code noise}. */
  public Transmission superpose(SparseRows signal, Matrix noise) {
    new Multiplier().addProduct(1, Operand.of(pilots), signal, noise.data(), 0);
    return new Transmission(signal, noise);
  }
}
