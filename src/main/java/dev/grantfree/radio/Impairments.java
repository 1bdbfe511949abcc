package dev.grantfree.radio;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * The {@code cell.impairments} block: what the channel does that a receiver is not told by default.
 *
 * @param directShare of a sender's power, which arrives on a line of sight: K/(K + 1)
 * @param correlation of the scattered part, between neighbouring antennas
 * @param frequencyOffset the largest, as a share of the symbol rate
 * @param seed of each device's directions and offset
 */
public record Impairments(
    double directShare, double correlation, double frequencyOffset, Optional<Adc> adc, long seed) {
  public static final Impairments NONE = new Impairments(0, 0, 0, Optional.empty(), 0);

  public static Impairments read(Section block, boolean complex, long seed) {
    OptionalDouble ricianDb = block.optionalNumber("rician-k-db", -60, 60);
    Impairments impairments =
        new Impairments(
            1 / (1 + Math.pow(10, -ricianDb.orElse(Double.NEGATIVE_INFINITY) / 10)),
            block.number("antenna-correlation", 0, 1),
            block.number("frequency-offset", 0, 0.5),
            block.optional("adc-bits", key -> Adc.of(block.integer(key, 1, Adc.MOST_BITS))),
            seed);
    if (!complex && (impairments.shapesFading() || impairments.frequencyOffset > 0)) {
      String key =
          ricianDb.isPresent()
              ? "rician-k-db"
              : impairments.correlation > 0 ? "antenna-correlation" : "frequency-offset";
      throw block.problem(key, "needs a complex channel, such as cell.channel = rayleigh");
    }
    return impairments;
  }

  /** The same statistics, with other directions and offsets for the devices. */
  public Impairments redrawn() {
    return new Impairments(
        directShare, correlation, frequencyOffset, adc, Rng.split(seed, "believed"));
  }

  public Impairments withFrequencyOffset(double largest) {
    return new Impairments(directShare, correlation, largest, adc, seed);
  }

  Impairments withoutAdc() {
    return new Impairments(directShare, correlation, frequencyOffset, Optional.empty(), seed);
  }

  /** The phase by which a device's frequency offset rotates each OFDM symbol, in radians. */
  public double phaseStep(int device) {
    return frequencyOffset == 0
        ? 0
        : 2
            * Math.PI
            * frequencyOffset
            * (2 * Rng.of(seed, "frequency offset", device).nextDouble() - 1);
  }

  /**
   * Adds a line of sight and antenna correlation to a sender's fading. An access point's antennas
   * stand in a line, half a wavelength apart, and see the device from a fixed random direction θ.
   * Antenna a then gets exp(iπ·a·sin θ) times the sum of a direct part, whose phase is new in each
   * slot, and a scattered part, whose correlation is r^|a − b|.
   */
  void shapeFading(int device, int points, Rng rng, Matrix fading) {
    if (!shapesFading()) {
      return;
    }
    int antennas = fading.columns() / points;
    Rng directions = Rng.of(seed, "direction", device);
    for (int first = 0; first < fading.columns(); first += antennas) {
      double step = Math.PI * Math.sin(2 * Math.PI * directions.nextDouble());
      Complex direct =
          ComplexUtils.polar2Complex(Math.sqrt(directShare), 2 * Math.PI * rng.nextDouble());
      for (int row = 0; row < fading.rows(); row++) {
        Complex scattered = Complex.ZERO;
        for (int a = 0; a < antennas; a++) {
          Complex fresh =
              new Complex(fading.real(row, first + a), fading.imaginary(row, first + a));
          scattered =
              a == 0
                  ? fresh
                  : scattered
                      .multiply(correlation)
                      .add(fresh.multiply(Math.sqrt(1 - correlation * correlation)));
          Complex entry =
              scattered
                  .multiply(Math.sqrt(1 - directShare))
                  .add(direct)
                  .multiply(ComplexUtils.polar2Complex(1, step * a));
          fading.set(row, first + a, entry.getReal(), entry.getImaginary());
        }
      }
    }
  }

  /**
   * A copy of these columns of A, each rotated by its sender's frequency offset. The phase is zero
   * at the pilot's middle symbol.
   */
  Matrix rotatedPilots(
      Dictionary all, ColumnLayout layout, ResourceGrid grid, int[] senders, int[] columns) {
    Matrix pilots = all.select(columns);
    for (int k = 0; frequencyOffset > 0 && k < columns.length; k++) {
      double step = phaseStep(senders[k]);
      double middle = grid.middle(layout, columns[k]);
      Complex rotation = ComplexUtils.polar2Complex(1, step);
      Complex phase = ComplexUtils.polar2Complex(1, -step * middle);
      for (int i = 0; i < pilots.rows(); i++) {
        phase = i > 0 && grid.subcarrier(i) == 0 ? phase.multiply(rotation) : phase;
        Complex entry = new Complex(pilots.real(i, k), pilots.imaginary(i, k)).multiply(phase);
        pilots.set(i, k, entry.getReal(), entry.getImaginary());
      }
    }
    return pilots;
  }

  boolean shapesFading() {
    return directShare > 0 || correlation > 0;
  }
}
