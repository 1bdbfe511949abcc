package dev.grantfree.receiver.estimation;

import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Cholesky;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Arrays;

/**
 * The linear MMSE combiner of a data phase, W = (ĤĤᴴ + τI)⁻¹Ĥ. The columns of Ĥ are the estimated
 * channels of the detected devices, over chips and antennas, and τ is the noise plus the error of
 * those estimates, and differs between access points. With fewer devices than dimensions it solves
 * the equal, smaller form Wᴴ = (ĤᴴĤ + τI)⁻¹Ĥᴴ. One instance belongs to one thread, and keeps its
 * arrays.
 */
public final class Combiner {
  private static final int MOST_ERROR_STEPS = 100;
  private static final double SETTLED = 0.999;

  private final DataFormat format;
  private final ReceiverBelief belief;
  private final boolean complex;
  private final int parts;
  private final int length;

  private final float[] scales;
  private final Cholesky cholesky;
  private final SparseRows channels;
  private final SparseRows side;
  private float[] weights = new float[0];
  private float[] transposed = new float[0];
  private float[] turned = new float[0];

  public Combiner(DataFormat format, ReceiverBelief belief) {
    Dimensions dimensions = belief.dimensions();
    this.format = format;
    this.belief = belief;
    this.complex = dimensions.complex();
    this.parts = dimensions.parts();
    this.length = dimensions.planes() * format.spreading();

    this.scales = new float[dimensions.points()];
    this.cholesky = new Cholesky(complex, new Multiplier());
    this.channels = new SparseRows(dimensions.planes(), 0);
    this.side = new SparseRows(parts, 0);
  }

  /**
   * Builds W for these estimates of the detected devices' channels.
   *
   * @param symbols how many data symbols it serves
   * @return the multiply-adds of that, and of applying W to those symbols
   */
  public long build(SparseRows estimates, int symbols) {
    channels.copyFrom(estimates);
    int count = channels.size();
    if (count == 0) {
      return 0;
    }
    if (weights.length < count * length) {
      weights = new float[Math.multiplyExact(2 * count, length)];
      transposed = new float[weights.length];
      turned = new float[Math.max(length, 2 * count * parts)];
    }
    for (int k = 0; k < count; k++) {
      format.spread(channels, k, belief.dimensions(), weights, k * length);
    }
    // Each access point's rows are scaled before and after the solve, so that one τ serves all.
    float ridge = (float) noiseWithErrors(0);
    for (int point = 1; point < scales.length; point++) {
      scales[point] = (float) Math.sqrt(ridge / noiseWithErrors(point));
    }
    scalePoints(count);
    // The rows of Ĥᵀ give the conjugate of ĤᴴĤ, so solving for them gives Wᵀ.
    int dimensions = length / parts;
    if (count <= dimensions) {
      solve(weights, count, dimensions, ridge);
    } else {
      transpose(weights, count, dimensions, transposed);
      solve(transposed, dimensions, count, ridge);
      transpose(transposed, dimensions, count, weights);
    }
    scalePoints(count);
    long small = Math.min(count, dimensions);
    long entries = (long) count * dimensions;
    long solving = (long) parts * parts * (3 * small * entries / 2 + small * small * small / 6);
    return solving + 2L * parts * entries * symbols;
  }

  /** Where the weights for a column of A start; negative if it was not detected. */
  public int startOf(int column) {
    int k = Arrays.binarySearch(channels.columns(), 0, channels.size(), column);
    return k < 0 ? -1 : k * length;
  }

  /**
   * The real number wᴴĥ for a detected column: the gain that the receiver expects of its symbols.
   */
  public double expectedGain(int column, float[] scratch) {
    int start = startOf(column);
    format.spread(channels, start / length, belief.dimensions(), scratch, 0);
    return Floats.dot(weights, start, scratch, 0, length);
  }

  /** The columns of W, each laid out as {@link DataFormat#spread} has it. */
  public float[] weights() {
    return weights;
  }

  private void scalePoints(int count) {
    int run = channels.planes() / scales.length;
    for (int at = 0, point = 0;
        scales.length > 1 && at < count * length;
        at += run, point = (point + 1) % scales.length) {
      if (point > 0) {
        Floats.scale(scales[point], weights, at, weights, at, run);
      }
    }
  }

  /** Replaces T, stored row by row, with (TTᴴ + τI)⁻¹T. */
  private void solve(float[] t, int rows, int columns, float ridge) {
    int width = columns * parts;
    cholesky.reset(rows);
    for (int j = 0; j < rows; j++) {
      if (complex) {
        Floats.timesI(t, j * width, turned, 0, width);
      }
      for (int i = j; i < rows; i++) {
        cholesky.add(i, j, 0, Floats.dot(t, i * width, t, j * width, width));
        if (complex && i > j) {
          cholesky.add(i, j, 1, Floats.dot(t, i * width, turned, 0, width));
        }
      }
      cholesky.add(j, j, 0, ridge);
    }
    cholesky.factor();
    side.resize(rows);
    for (int at = 0; at < width; at += parts) {
      for (int i = 0; i < rows; i++) {
        System.arraycopy(t, i * width + at, side.values(), i * parts, parts);
      }
      cholesky.solve(side);
      for (int i = 0; i < rows; i++) {
        System.arraycopy(side.values(), i * parts, t, i * width + at, parts);
      }
    }
  }

  /**
   * τ = σ² + Σ pτ / (mp + τ) over the detected devices' powers p. Each term is the error of a
   * linear MMSE estimate from m random pilot symbols, in the limit of a large system.
   */
  private double noiseWithErrors(int point) {
    double symbols = belief.dimensions().pilotLength();
    double level = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_ERROR_STEPS; step++) {
      double next = belief.conditions().noiseVariance();
      for (int k = 0; k < channels.size(); k++) {
        double power = belief.power(channels.columns()[k], point);
        next += power / (1 + symbols * power / level);
      }
      if (next > SETTLED * level || next == 0) {
        return next;
      }
      level = next;
    }
    return level;
  }

  private void transpose(float[] from, int rows, int columns, float[] to) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        System.arraycopy(from, (i * columns + j) * parts, to, (j * rows + i) * parts, parts);
      }
    }
  }
}
