package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.collections4.map.LRUMap;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * The few shapes whose sum makes up a sender's channel over a slot: the strongest eigenvectors of
 * its covariance over the pilot. A frequency offset, a delay spread and Doppler all give such a
 * covariance.
 *
 * <p>They are estimated from draws, so any channel model has them. Each mode's coefficient has a
 * variance of 1, and the coefficients are uncorrelated.
 *
 * @param shapes a column for each mode, strongest first. Its rows are the grid's positions and then
 *     the row of X. Beyond the pilot, a shape is the best linear prediction from that mode's
 *     coefficient.
 * @param shares each mode's share of the power over the pilot; not to be changed
 */
public record ChannelModes(Matrix shapes, double[] shares) {
  public static final int MOST = 16;

  private static final int MOST_DRAWS = 8192;
  private static final int FEWEST_DRAWS = 512;
  private static final int ENTRIES = 1 << 20;
  private static final int SENDERS_AT_ONCE = 64;
  private static final int ITERATIONS = 20;
  private static final double NEGLIGIBLE = 1e-9;

  /** Every point and trial of a study asks for them anew. */
  private static final Map<List<Object>, ChannelModes> KNOWN = new LRUMap<>(32);

  /** The same for equal arguments, whatever the scenario's seed. */
  public static synchronized ChannelModes of(Propagation propagation, Dimensions dimensions) {
    List<Object> key =
        List.of(
            propagation.fading().toString(),
            propagation.grid(),
            propagation.impairments().frequencyOffset(),
            dimensions);
    return KNOWN.computeIfAbsent(
        key,
        unused ->
            propagation.varies()
                ? ofDraws(draws(propagation, dimensions), dimensions.pilotLength())
                : flat(propagation.grid(), dimensions));
  }

  public int count() {
    return shares.length;
  }

  /** The share of the power that the first {@code rank} modes leave out. */
  public double leftOut(int rank) {
    return Math.max(0, 1 - Arrays.stream(shares).limit(rank).sum());
  }

  /** The row of {@link #shapes} that gives X. */
  public int signalRow() {
    return shapes.rows() - 1;
  }

  /** The first {@code rank} shapes, over the pilot's rows only. */
  public Matrix overPilot(int rows, int rank) {
    Matrix part = Matrix.zeros(rows, rank, shapes.complex());
    for (int plane = 0; plane < part.planes(); plane++) {
      System.arraycopy(shapes.data(), plane * shapes.rows(), part.data(), plane * rows, rows);
    }
    return part;
  }

  /**
   * Sets {@code channels} to the senders' channels at one row of the shapes, from their modes'
   * coefficients.
   */
  public void sum(SparseRows coefficients, int rank, int row, SparseRows channels) {
    int planes = coefficients.planes();
    float[] values = coefficients.values();
    channels.resize(0);
    for (int k = 0; k < coefficients.size(); k++) {
      int column = coefficients.columns()[k];
      if (k == 0 || coefficients.columns()[k - 1] / rank != column / rank) {
        channels.append(column / rank, 0, values, k * planes, 1);
      }
      int to = (channels.size() - 1) * planes;
      Floats.addScaled(
          shapes.real(row, column % rank), values, k * planes, channels.values(), to, planes);
      float imaginary = shapes.imaginary(row, column % rank);
      for (int p = 0; shapes.complex() && p < planes; p += 2) {
        channels.values()[to + p] -= imaginary * values[k * planes + p + 1];
        channels.values()[to + p + 1] += imaginary * values[k * planes + p];
      }
    }
  }

  private static ChannelModes flat(ResourceGrid grid, Dimensions dimensions) {
    Matrix ones = Matrix.zeros(grid.positions() + 1, 1, dimensions.complex());
    Arrays.fill(ones.data(), 0, ones.rows(), 1);
    return new ChannelModes(ones, new double[] {1});
  }

  /**
   * A row for each draw, and a column for each position and for X. Frequency offsets are evenly
   * spread.
   */
  private static Matrix draws(Propagation propagation, Dimensions dimensions) {
    ResourceGrid grid = propagation.grid();
    int positions = grid.positions();
    int count = Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, ENTRIES / positions));
    int antennas = Math.min(dimensions.antennas(), count / SENDERS_AT_ONCE);
    int senders = Math.min(SENDERS_AT_ONCE, dimensions.devices());
    double middle = grid.middle(dimensions.layout(), 0);
    Matrix draws = Matrix.zeros(count, positions + 1, dimensions.complex());
    Matrix channel =
        Matrix.zeros(
            propagation.fading().variesOverPilot() ? positions : 1,
            dimensions.antennas(),
            dimensions.complex());
    for (int row = 0, batch = 0; row < count; batch++) {
      int first = batch * senders;
      int[] devices =
          IntStream.range(first, first + senders)
              .map(i -> i % dimensions.devices())
              .sorted()
              .toArray();
      ChannelModel fading =
          propagation.fading().inSlot(devices, ChannelModel.INDEPENDENT_SLOT, batch);
      for (int device : devices) {
        fading.draw(device, ChannelModel.INDEPENDENT_SLOT, Rng.of(batch, "modes", device), channel);
        for (int antenna = 0; antenna < antennas && row < count; antenna++, row++) {
          double step =
              2
                  * Math.PI
                  * propagation.impairments().frequencyOffset()
                  * ((2 * row + 1.0) / count - 1);
          for (int i = 0; i < positions; i++) {
            int at = Math.min(i, channel.rows() - 1);
            Complex entry = new Complex(channel.real(at, antenna), channel.imaginary(at, antenna));
            double weight = i < grid.rows() ? 1.0 / grid.rows() : 0;
            draws.add(row, positions, weight * entry.getReal(), weight * entry.getImaginary());
            entry =
                step == 0
                    ? entry
                    : entry.multiply(
                        ComplexUtils.polar2Complex(1, step * (grid.symbol(i) - middle)));
            draws.set(row, i, entry.getReal(), entry.getImaginary());
          }
        }
      }
    }
    return draws;
  }

  /**
   * Finds each mode's coefficients by power iteration, and takes their fit out of all columns
   * (NIPALS).
   */
  private static ChannelModes ofDraws(Matrix draws, int rows) {
    Multiplier multiplier = new Multiplier();
    Operand all = Operand.of(draws);
    double total = IntStream.range(0, rows).mapToDouble(draws::columnEnergy).sum();
    Matrix shapes = Matrix.zeros(draws.columns(), MOST, draws.complex());
    Matrix conjugate = Matrix.zeros(draws.columns(), 1, draws.complex());
    DoubleStream.Builder shares = DoubleStream.builder();
    float[] entry = new float[2];
    for (int mode = 0; mode < Math.min(MOST, rows); mode++) {
      int largest =
          IntStream.range(0, rows)
              .boxed()
              .max(Comparator.comparingDouble(draws::columnEnergy))
              .orElseThrow();
      if (mode > 0 && draws.columnEnergy(largest) * rows < NEGLIGIBLE * total) {
        break;
      }
      Matrix coefficients = draws.select(new int[] {largest});
      float[] values = coefficients.data();
      for (int iteration = 0; iteration <= ITERATIONS; iteration++) {
        if (iteration > 0) {
          multiplier.multiplyPart(
              all, rows, conjugate.data(), 0, conjugate.rows(), conjugate.planes(), values, 0);
        }
        Floats.scale(
            (float) (1 / Math.sqrt(coefficients.energy())), values, 0, values, 0, values.length);
        for (int i = 0; i < draws.columns(); i++) {
          multiplier.adjointRow(all, i, values, 0, draws.parts(), entry, 0);
          conjugate.set(i, 0, entry[0], entry[1]);
        }
      }
      SparseRows fitted = SparseRows.of(draws.parts(), new int[1]);
      double scale = Math.sqrt(rows / total);
      double energy = 0;
      for (int i = 0; i < draws.columns(); i++) {
        shapes.set(i, mode, scale * conjugate.real(i, 0), -scale * conjugate.imaginary(i, 0));
        energy += i < rows ? conjugate.rowEnergy(i) : 0;
        for (int part = 0; part < draws.parts(); part++) {
          fitted.values()[part] = part == 0 ? conjugate.real(i, 0) : -conjugate.imaginary(i, 0);
        }
        multiplier.addProduct(
            -1, Operand.of(coefficients), fitted, draws.data(), i * values.length);
      }
      shares.add(energy / total);
    }
    return new ChannelModes(shapes, shares.build().toArray());
  }
}
