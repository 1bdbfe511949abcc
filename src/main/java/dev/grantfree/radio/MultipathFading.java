package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Rayleigh fading that varies over frequency and time: h(f, t) = Σ √pₖ · cₖ(t) · exp(−2πi·f·τₖ),
 * over the paths of a {@link DelayProfile}, independently at each antenna.
 *
 * <p>With a Doppler frequency, cₖ(t) is a sum of sinusoids with Clarke's spectrum, so its
 * correlation over a time t is J₀(2π · Doppler · t). Any slot can then be drawn without those
 * before it. Without one, cₖ is Gaussian and new in each slot.
 */
public final class MultipathFading implements ChannelModel {
  // A single path needs many sinusoids for its deep fades to be Rayleigh's. Several paths add
  // theirs.
  private static final int SINUSOIDS_OF_ONE_PATH = 32;
  private static final int SINUSOIDS_OF_MANY_PATHS = 6;

  // TR 38.901 puts the line of sight at this share of the Doppler frequency.
  private static final double DIRECT_DOPPLER = 0.7;

  // A smaller turn within a slot, in radians, is lost in rounding and noise.
  private static final double LEAST_TURN = 1e-4;

  private final DelayProfile profile;
  private final double delaySpread;
  private final OptionalDouble dopplerHz;
  private final ResourceGrid grid;
  private final boolean varies;

  /** √p · exp(−2πi·f·τ), with a row for each position and a column for each path. */
  private final Matrix paths;

  /** The OFDM symbols that have a position, and each position's place among them. */
  private final int[] symbols;

  private final int[] symbolIndex;

  /** {@code delaySpread} is in seconds. */
  public MultipathFading(
      DelayProfile profile, double delaySpread, OptionalDouble dopplerHz, ResourceGrid grid) {
    this.profile = profile;
    this.delaySpread = delaySpread;
    this.dopplerHz = dopplerHz;
    this.grid = grid;
    double turn =
        2
            * Math.PI
            * dopplerHz.orElse(0)
            * grid.symbolSeconds()
            * grid.symbol(grid.positions() - 1);
    this.varies = (profile != DelayProfile.NONE && grid.subcarriers() > 1) || turn > LEAST_TURN;
    List<DelayProfile.Tap> taps = profile.taps();
    this.paths = Matrix.zeros(varies ? grid.positions() : 1, taps.size(), true);
    this.symbols = IntStream.range(0, paths.rows()).map(grid::symbol).distinct().toArray();
    this.symbolIndex =
        IntStream.range(0, paths.rows())
            .map(i -> Arrays.binarySearch(symbols, grid.symbol(i)))
            .toArray();
    for (int k = 0; k < taps.size(); k++) {
      for (int i = 0; i < paths.rows(); i++) {
        double angle =
            -2
                * Math.PI
                * grid.subcarrier(i)
                * grid.spacingHz()
                * delaySpread
                * taps.get(k).delay();
        double amplitude = Math.sqrt(taps.get(k).power());
        paths.set(i, k, amplitude * Math.cos(angle), amplitude * Math.sin(angle));
      }
    }
  }

  /**
   * The model that the {@code cell} block makes of {@code flat}; only Rayleigh fading is changed.
   */
  public static ChannelModel read(Section cell, ChannelModel flat, ResourceGrid grid) {
    DelayProfile profile = cell.choice("multipath.profile", DelayProfile.class);
    double delaySpread = cell.duration("multipath.delay-spread").toNanos() / 1e9;
    OptionalDouble dopplerHz = cell.optionalNumber("doppler-hz", 0, 1e6);
    if (!(flat instanceof GaussianFading)
        || (profile == DelayProfile.NONE && dopplerHz.isEmpty())) {
      return flat;
    }
    if (!flat.complex()) {
      throw cell.problem(
          dopplerHz.isPresent() ? "doppler-hz" : "multipath.profile",
          "needs a complex channel, such as cell.channel = rayleigh");
    }
    return new MultipathFading(profile, delaySpread, dopplerHz, grid);
  }

  /** In seconds; zero with a single path. */
  public double delaySpread() {
    return profile == DelayProfile.NONE ? 0 : delaySpread;
  }

  @Override
  public boolean complex() {
    return true;
  }

  @Override
  public boolean variesOverPilot() {
    return varies;
  }

  @Override
  public boolean hasMemory() {
    return dopplerHz.isPresent();
  }

  @Override
  public Optional<Matrix> gaussianPaths() {
    return Optional.of(paths).filter(any -> dopplerHz.isEmpty() && !profile.hasLineOfSight());
  }

  @Override
  public void draw(int device, long slot, Rng rng, Matrix coefficients) {
    double directPhase = 2 * Math.PI * rng.nextDouble();
    double phaseByAntenna = Math.PI * Math.sin(2 * Math.PI * rng.nextDouble());
    if (dopplerHz.isEmpty()) {
      Matrix gains = Matrix.gaussian(paths.columns(), coefficients.columns(), true, 1, rng);
      for (int antenna = 0; profile.hasLineOfSight() && antenna < gains.columns(); antenna++) {
        double phase = directPhase + antenna * phaseByAntenna;
        gains.set(0, antenna, Math.cos(phase), Math.sin(phase));
      }
      new Multiplier()
          .multiply(Operand.of(paths), gains.data(), 0, gains.planes(), coefficients.data(), 0);
      return;
    }
    Arrays.fill(coefficients.data(), 0);
    int count = paths.columns() == 1 ? SINUSOIDS_OF_ONE_PATH : SINUSOIDS_OF_MANY_PATHS;
    Sinusoids gain = new Sinusoids(slot);
    for (int antenna = 0; antenna < coefficients.columns(); antenna++) {
      for (int path = 0; path < paths.columns(); path++) {
        if (path == 0 && profile.hasLineOfSight()) {
          gain.add(1, DIRECT_DOPPLER, directPhase + antenna * phaseByAntenna);
        } else {
          for (int n = 0; n < count; n++) {
            gain.add(
                1 / Math.sqrt(count),
                Math.cos(Math.PI * (n + rng.nextDouble()) / count),
                2 * Math.PI * rng.nextDouble());
          }
        }
        gain.moveTo(coefficients, path, antenna);
      }
    }
  }

  @Override
  public String toString() {
    return List.of(profile, delaySpread, dopplerHz, grid).toString();
  }

  /** A path's gain in each of one slot's OFDM symbols that has a position. */
  private final class Sinusoids {
    private final double start;
    private final double[] real = new double[symbols.length];
    private final double[] imaginary = new double[symbols.length];

    Sinusoids(long slot) {
      this.start = slot * grid.slotSeconds();
    }

    void add(double amplitude, double shareOfDoppler, double phase) {
      double rate = 2 * Math.PI * dopplerHz.orElseThrow() * shareOfDoppler;
      double step = rate * grid.symbolSeconds();
      double stepReal = symbols.length > 1 ? Math.cos(step) : 1;
      double stepImaginary = symbols.length > 1 ? Math.sin(step) : 0;
      double re = 0;
      double im = 0;
      for (int k = 0; k < symbols.length; k++) {
        if (k > 0 && symbols[k] == symbols[k - 1] + 1) {
          double turned = re * stepReal - im * stepImaginary;
          im = re * stepImaginary + im * stepReal;
          re = turned;
        } else {
          double angle = phase + rate * start + step * symbols[k];
          re = amplitude * Math.cos(angle);
          im = amplitude * Math.sin(angle);
        }
        real[k] += re;
        imaginary[k] += im;
      }
    }

    /** Adds the path to an antenna's coefficients, and starts anew. */
    void moveTo(Matrix coefficients, int path, int antenna) {
      int rows = paths.rows();
      float[] from = paths.data();
      float[] to = coefficients.data();
      for (int i = 0, in = 2 * path * rows, out = 2 * antenna * rows; i < rows; i++) {
        int k = symbolIndex[i];
        to[out + i] += (float) (from[in + i] * real[k] - from[in + rows + i] * imaginary[k]);
        to[out + rows + i] += (float) (from[in + i] * imaginary[k] + from[in + rows + i] * real[k]);
      }
      Arrays.fill(real, 0);
      Arrays.fill(imaginary, 0);
    }
  }
}
