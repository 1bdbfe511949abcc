package dev.grantfree.receiver.covariance;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Uplink;

/**
 * Ŝ = YYᴴ/antennas, as a quadratic form. It is formed only where it is smaller than Y. Vectors have
 * {@code padded} entries, of which those beyond the pilot length are zero.
 */
final class SampleCovariance {
  private final int antennas;
  private final int padded;
  private final int parts;
  private final boolean formed;
  private final Multiplier multiplier;
  private final Matrix observed;
  private final Operand observedOperand;
  private final Matrix adjoint;
  private final Operand factor;
  private final float[] outerProduct;
  private final float[] image;

  SampleCovariance(Uplink uplink, int padded, Multiplier multiplier) {
    this.antennas = uplink.antennas();
    this.padded = padded;
    this.parts = uplink.pilots().parts();
    this.formed = antennas > padded;
    this.multiplier = multiplier;
    this.observed = Matrix.zeros(padded, antennas, uplink.complex());
    this.observedOperand = Operand.of(observed);
    this.adjoint = Matrix.zeros(antennas, padded, uplink.complex());
    Matrix form = formed ? Matrix.zeros(padded, padded, uplink.complex()) : adjoint;
    this.factor = Operand.of(form);
    this.outerProduct = form.data();
    this.image = new float[parts * form.rows()];
  }

  void load(Matrix observation) {
    for (int antenna = 0; antenna < antennas; antenna++) {
      for (int symbol = 0; symbol < observation.rows(); symbol++) {
        float real = observation.real(symbol, antenna);
        float imaginary = observation.imaginary(symbol, antenna);
        observed.set(symbol, antenna, real, imaginary);
        adjoint.set(antenna, symbol, real, -imaginary);
      }
    }
    if (formed) {
      multiplier.multiply(observedOperand, adjoint.data(), 0, parts * padded, outerProduct, 0);
    }
  }

  /** uᴴŜu. */
  double powerAlong(float[] vector) {
    multiplier.multiply(factor, vector, 0, parts, image, 0);
    return (double) Floats.dot(formed ? vector : image, 0, image, 0, image.length) / antennas;
  }
}
