package dev.grantfree.radio;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Transform;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.rng.sampling.CombinationSampler;

/**
 * What is fixed about a cell's radio, all of which a receiver may know.
 *
 * <p>Y = A X + W, with a column of Y and X for each antenna. A device owns one column of A for each
 * delay that it may have, and a sender uses one of them. That row of X is Gaussian with variance
 * {@code signalPower} × the gain at the antenna's access point, drawn anew each slot; other rows
 * are zero. X and W are complex when A is. An algorithm that knows nothing of delays or access
 * points takes each column for a device, and {@code gains} for its gain at every antenna.
 *
 * @param pilots A, whose pilot symbols have unit mean power
 * @param antennas of all access points, one point after another
 * @param gains each device's large-scale power gain, over all antennas
 * @param busyness each device's activity over the mean of all; empty if they are alike
 */
public record Uplink(
    Dictionary pilots, int antennas, float[] gains, float[] busyness, Coverage coverage) {
  // The FFT library's loops are scalar: one of their multiply-adds takes as long as this many
  // others.
  private static final int FFT_SLOWNESS = 12;

  public Uplink(Dictionary pilots, int antennas, float[] gains, float[] busyness) {
    this(pilots, antennas, gains, busyness, Coverage.ONE_MAST);
  }

  public Uplink(Dictionary pilots, int antennas, float[] gains) {
    this(pilots, antennas, gains, new float[0]);
  }

  /** An uplink on which all devices arrive equally strong, and on time. */
  public static Uplink of(Dictionary pilots, int antennas) {
    return of(pilots, antennas, pilots.columns());
  }

  /** An uplink on which all devices arrive equally strong. */
  public static Uplink of(Dictionary pilots, int antennas, int devices) {
    float[] gains = new float[devices];
    Arrays.fill(gains, 1);
    return new Uplink(pilots, antennas, gains);
  }

  public static Uplink of(Dictionary pilots, int antennas, Coverage coverage) {
    return coverage.points() == 1
        ? new Uplink(pilots, antennas, coverage.gains().get(0))
        : new Uplink(pilots, antennas, coverage.meanGains(), new float[0], coverage);
  }

  public int devices() {
    return gains.length;
  }

  /** Of A. */
  public int columns() {
    return pilots.columns();
  }

  public ColumnLayout layout() {
    return new ColumnLayout(devices(), columns() / devices());
  }

  /** The rows of A and Y: the pilot's symbols, and as many more as a sender may be late. */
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

  /** The access points. */
  public int points() {
    return coverage.points();
  }

  /** Each device's gain at one access point. */
  public float[] gains(int point) {
    return points() == 1 ? gains : coverage.gains().get(point);
  }

  /** The gain of the device that owns this column. */
  public float gain(int column) {
    return gains[layout().deviceOf(column)];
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

  /** The highest of {@link #gains()} over the lowest. */
  public double gainSpread() {
    return (double) NumberUtils.max(gains) / NumberUtils.min(gains);
  }

  /** What a product AᴴY takes, as the multiply-adds of a stored A that would take as long. */
  public double sweepCost() {
    return sweepCost(pilotLength(), columns(), antennas, complex(), pilots instanceof Transform);
  }

  /** The same, before there is an uplink. */
  public static double sweepCost(
      int rows, int columns, int antennas, boolean complex, boolean byFft) {
    double perEntry =
        byFft
            ? FFT_SLOWNESS * 2.5 * Math.log(columns + 1.0) / Math.log(2)
            : rows * (complex ? 4 : 1);
    return perEntry * columns * antennas;
  }

  /** A slot as a receiver believes them to be, to train and calibrate on. */
  public Transmission draw(Conditions conditions, Rng rng) {
    int[] senders = senders(conditions, rng);
    SparseRows signal = SparseRows.of(planes(), senders);
    Matrix noise = noise(conditions, rng);
    for (int k = 0, at = 0; k < senders.length; k++) {
      signal.devices()[k] = drawColumn(senders[k], rng);
      for (int point = 0; point < points(); point++) {
        double power = conditions.signalPower() * gains(point)[senders[k]];
        double deviation = Math.sqrt(power / pilots.parts());
        for (int end = at + planes() / points(); at < end; at++) {
          signal.values()[at] = (float) (deviation * rng.nextGaussian());
        }
      }
    }
    return superpose(signal, noise);
  }

  /** The column of a sender, whose delays are equally likely. */
  int drawColumn(int device, Rng rng) {
    return layout().column(device, layout().hasDelays() ? rng.nextInt(layout().delays()) : 0);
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
    new Multiplier().addProduct(1, LinearMap.of(pilots), signal, noise.data(), 0);
    return new Transmission(signal, noise);
  }
}
