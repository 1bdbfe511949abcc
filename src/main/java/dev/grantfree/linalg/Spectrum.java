package dev.grantfree.linalg;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;

/** The top of a matrix's spectrum, by the Lanczos method. */
public final class Spectrum {
  private static final int STEPS = 40;
  private static final double EXHAUSTED = 1e-4;

  private Spectrum() {}

  /** λmax(AᴴA), given A and Aᴴ. */
  public static double largestEigenvalue(LinearMap matrix, LinearMap adjoint) {
    Multiplier multiplier = new Multiplier();
    boolean complex = matrix.parts() == 2;
    Matrix previous = Matrix.zeros(matrix.rows(), 1, complex);
    Matrix current = Matrix.gaussian(matrix.rows(), 1, complex, 1, Rng.of(0, "lanczos"));
    int length = current.data().length;
    double[] diagonal = new double[STEPS];
    double[] beside = new double[STEPS];
    double norm = Math.sqrt(current.energy());
    int steps = 0;
    do {
      Floats.scale((float) (1 / norm), current.data(), 0, current.data(), 0, length);
      Matrix image = multiplier.multiply(adjoint, current);
      Matrix next = multiplier.multiply(matrix, image);
      diagonal[steps] = image.energy();
      Floats.addScaled((float) -diagonal[steps], current.data(), 0, next.data(), 0, length);
      Floats.addScaled((float) -norm, previous.data(), 0, next.data(), 0, length);
      norm = Math.sqrt(next.energy());
      beside[steps++] = norm;
      previous = current;
      current = next;
    } while (steps < Math.min(STEPS, matrix.rows()) && norm > EXHAUSTED * diagonal[0]);
    return new EigenDecomposition(Arrays.copyOf(diagonal, steps), Arrays.copyOf(beside, steps - 1))
        .getRealEigenvalue(0);
  }
}
