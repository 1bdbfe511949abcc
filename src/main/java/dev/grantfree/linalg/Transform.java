package dev.grantfree.linalg;

import dev.grantfree.core.Dictionary;

/**
 * A complex matrix that is never stored, as a fast algorithm applies it. A vector is a plane of
 * real parts and then one of imaginary parts, as a column of a {@link Matrix} is.
 */
public abstract non-sealed class Transform implements Dictionary, LinearMap {
  /** The conjugate transpose. */
  public record Adjoint(Transform of) implements LinearMap {
    @Override
    public int rows() {
      return of.columns();
    }

    @Override
    public int columns() {
      return of.rows();
    }

    @Override
    public int parts() {
      return 2;
    }

    @Override
    public long work() {
      return of.work();
    }
  }

  /** Writes Ax. */
  public abstract void forward(float[] x, int from, float[] out, int to);

  /** Writes Aᴴz. */
  public abstract void backward(float[] z, int from, float[] out, int to);

  /** Writes the two parts of aᵢᴴaⱼ, if they can be looked up, and returns whether it did. */
  protected boolean lookUpInnerProduct(int i, int j, float[] out) {
    return false;
  }

  @Override
  public double columnEnergy(int column) {
    return select(new int[] {column}).energy();
  }

  @Override
  public final boolean complex() {
    return true;
  }

  @Override
  public final int parts() {
    return 2;
  }
}
