package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import java.util.Optional;

/** Independent Gaussian coefficients: the paper's real model, or Rayleigh fading if complex. */
public record GaussianFading(boolean complex) implements ChannelModel {

  @Override
  public void draw(int device, long slot, Rng rng, Matrix coefficients) {
    rng.fillGaussian(coefficients.data(), complex ? Math.sqrt(0.5) : 1);
  }

  @Override
  public Optional<Matrix> gaussianPaths() {
    Matrix one = Matrix.zeros(1, 1, complex);
    one.set(0, 0, 1, 0);
    return Optional.of(one);
  }
}
