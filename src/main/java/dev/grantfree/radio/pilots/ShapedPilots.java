package dev.grantfree.radio.pilots;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Scratch;
import dev.grantfree.linalg.Transform;
import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Each pilot times each of a channel's shapes, position by position. One pilot's columns are
 * adjacent.
 */
public final class ShapedPilots extends Transform {
  private final Transform pilots;
  private final Matrix shapes;
  private final Scratch byDevice;
  private final Scratch bySymbol;

  private ShapedPilots(Transform pilots, Matrix shapes) {
    this.pilots = pilots;
    this.shapes = shapes;
    this.byDevice = new Scratch(2 * pilots.columns());
    this.bySymbol = new Scratch(2 * pilots.rows());
  }

  /** Stored if {@code pilots} are. */
  public static Dictionary of(Dictionary pilots, Matrix shapes) {
    if (pilots instanceof Transform transform) {
      return new ShapedPilots(transform, shapes);
    }
    Matrix all = Matrix.zeros(pilots.rows(), pilots.columns() * shapes.columns(), pilots.complex());
    for (int column = 0; column < all.columns(); column++) {
      write(pilots, shapes, column, all.data(), column * all.parts() * all.rows());
    }
    return all;
  }

  private static void write(Dictionary pilots, Matrix shapes, int column, float[] out, int to) {
    pilots.writeColumn(column / shapes.columns(), out, to);
    multiply(shapes, column % shapes.columns(), 1, out, to);
  }

  /** Multiplies a column's planes by a shape, or by its conjugate if {@code sign} is −1. */
  private static void multiply(Matrix shapes, int mode, int sign, float[] values, int from) {
    int rows = shapes.rows();
    for (int i = 0; i < rows; i++) {
      float real = values[from + i];
      values[from + i] = real * shapes.real(i, mode);
      if (shapes.complex()) {
        float imaginary = values[from + rows + i];
        values[from + i] -= sign * imaginary * shapes.imaginary(i, mode);
        values[from + rows + i] =
            imaginary * shapes.real(i, mode) + sign * real * shapes.imaginary(i, mode);
      }
    }
  }

  @Override
  public int rows() {
    return pilots.rows();
  }

  @Override
  public int columns() {
    return pilots.columns() * shapes.columns();
  }

  @Override
  public long work() {
    return shapes.columns() * (pilots.work() + 4L * rows());
  }

  @Override
  public void forward(float[] x, int from, float[] out, int to) {
    float[] ofMode = byDevice.get();
    float[] image = bySymbol.get();
    Arrays.fill(out, to, to + image.length, 0);
    for (int mode = 0; mode < shapes.columns(); mode++) {
      for (int i = 0; i < ofMode.length; i++) {
        ofMode[i] = x[from + i * shapes.columns() + mode];
      }
      pilots.forward(ofMode, 0, image, 0);
      multiply(shapes, mode, 1, image, 0);
      Floats.addScaled(1, image, 0, out, to, image.length);
    }
  }

  @Override
  public void backward(float[] z, int from, float[] out, int to) {
    float[] ofMode = byDevice.get();
    float[] image = bySymbol.get();
    for (int mode = 0; mode < shapes.columns(); mode++) {
      System.arraycopy(z, from, image, 0, image.length);
      multiply(shapes, mode, -1, image, 0);
      pilots.backward(image, 0, ofMode, 0);
      for (int i = 0; i < ofMode.length; i++) {
        out[to + i * shapes.columns() + mode] = ofMode[i];
      }
    }
  }

  @Override
  public void writeColumn(int column, float[] out, int to) {
    write(pilots, shapes, column, out, to);
  }

  @Override
  public float[] fingerprint() {
    return ArrayUtils.addAll(pilots.fingerprint(), shapes.data());
  }
}
