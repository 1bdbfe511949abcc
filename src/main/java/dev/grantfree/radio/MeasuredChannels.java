package dev.grantfree.radio;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.io.matrix.NumericArray;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * Measured or ray-traced channels. Each device stands at a position of its own, and each slot gives
 * its channel a new common phase.
 */
public final class MeasuredChannels implements ChannelModel, Deployment {
  /**
   * The content of a file.
   *
   * @param channels positions × subcarriers × antennas
   * @param amplitude the root of the mean power of all entries
   * @param gains each position's mean power, divided by the mean of all
   */
  public record Table(NumericArray channels, double amplitude, double[] gains, String digest) {
    private static final double LEAST_GAIN = 1e-20;

    /** Refuses a position without power. */
    public static Table of(NumericArray channels) {
      double amplitude = channels.rootMeanSquare();
      double[] gains = new double[channels.length(0)];
      MessageDigest digest = DigestUtils.getSha256Digest();
      ByteBuffer entry = ByteBuffer.allocate(2 * Double.BYTES);
      for (int i = 0; i < channels.size(); i++) {
        double real = channels.real()[i] / amplitude;
        double imaginary = channels.imaginaryAt(i) / amplitude;
        gains[i % gains.length] +=
            (real * real + imaginary * imaginary) * gains.length / channels.size();
        digest.update(entry.clear().putDouble(real).putDouble(imaginary).array());
      }
      for (int position = 0; position < gains.length; position++) {
        if (!(gains[position] >= LEAST_GAIN)) {
          throw BadInputException.formatted(
              "%s: position %d (counted from 1) is all zeros, or over 200 dB below the mean; leave out the positions that no signal reaches",
              channels.label(), position + 1);
        }
      }
      return new Table(channels, amplitude, gains, HexFormat.of().formatHex(digest.digest()));
    }
  }

  private final Table table;
  private final ResourceGrid grid;
  private final long seed;
  private final int[] positions;

  /** The table has a position for each device at least, and the grid's subcarriers. */
  public MeasuredChannels(Table table, int devices, ResourceGrid grid, long seed) {
    this.table = table;
    this.grid = grid;
    this.seed = seed;
    this.positions =
        new PermutationSampler(Rng.of(seed, "placement"), table.gains().length, devices).sample();
  }

  @Override
  public boolean complex() {
    return true;
  }

  @Override
  public boolean variesOverPilot() {
    return grid.subcarriers() > 1;
  }

  @Override
  public Optional<Placement> place(int devices, Rng rng) {
    return Optional.empty();
  }

  @Override
  public LargeScaleGains gains(int devices, Rng rng) {
    float[] gains = new float[devices];
    for (int device = 0; device < devices; device++) {
      gains[device] = (float) table.gains()[positions[device]];
    }
    return LargeScaleGains.of(gains);
  }

  @Override
  public void draw(int device, long slot, Rng rng, Matrix coefficients) {
    NumericArray channels = table.channels();
    int position = positions[device];
    double scale = 1 / (table.amplitude() * Math.sqrt(table.gains()[position]));
    double phase = 2 * Math.PI * rng.nextDouble();
    double cos = scale * Math.cos(phase);
    double sin = scale * Math.sin(phase);
    for (int antenna = 0; antenna < coefficients.columns(); antenna++) {
      for (int row = 0; row < coefficients.rows(); row++) {
        int index =
            position + channels.length(0) * (grid.subcarrier(row) + channels.length(1) * antenna);
        double real = channels.real()[index];
        double imaginary = channels.imaginaryAt(index);
        coefficients.set(row, antenna, real * cos - imaginary * sin, real * sin + imaginary * cos);
      }
    }
  }

  @Override
  public String toString() {
    return List.of(table.digest(), positions.length, seed, grid).toString();
  }
}
