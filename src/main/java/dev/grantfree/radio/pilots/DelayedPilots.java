package dev.grantfree.radio.pilots;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Scratch;
import dev.grantfree.linalg.Transform;
import dev.grantfree.radio.ColumnLayout;
import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A column for each device and delay: the device's pilot, with as many zeros before it as it is
 * late and the others after it. {@link ColumnLayout} gives their order.
 */
public final class DelayedPilots extends Transform {
  private final Transform pilots;
  private final ColumnLayout layout;
  private final Scratch byDevice;
  private final Scratch bySymbol;

  private DelayedPilots(Transform pilots, ColumnLayout layout) {
    this.pilots = pilots;
    this.layout = layout;
    this.byDevice = new Scratch(2 * pilots.columns());
    this.bySymbol = new Scratch(2 * pilots.rows());
  }

  /** Stored if {@code pilots} are. */
  public static Dictionary of(Dictionary pilots, ColumnLayout layout) {
    if (!layout.hasDelays()) {
      return pilots;
    }
    if (pilots instanceof Transform transform) {
      return new DelayedPilots(transform, layout);
    }
    Matrix all =
        Matrix.zeros(pilots.rows() + layout.delays() - 1, layout.columns(), pilots.complex());
    float[] pilot = new float[pilots.parts() * pilots.rows()];
    for (int column = 0; column < all.columns(); column++) {
      write(pilots, layout, column, pilot, all.data(), column * all.parts() * all.rows());
    }
    return all;
  }

  private static void write(
      Dictionary pilots, ColumnLayout layout, int column, float[] pilot, float[] out, int to) {
    int symbols = pilots.rows();
    int rows = symbols + layout.delays() - 1;
    pilots.writeColumn(layout.deviceOf(column), pilot, 0);
    Arrays.fill(out, to, to + pilots.parts() * rows, 0);
    for (int part = 0; part < pilots.parts(); part++) {
      System.arraycopy(
          pilot, part * symbols, out, to + part * rows + layout.delayOf(column), symbols);
    }
  }

  @Override
  public int rows() {
    return pilots.rows() + layout.delays() - 1;
  }

  @Override
  public int columns() {
    return layout.columns();
  }

  @Override
  public long work() {
    return layout.delays() * pilots.work();
  }

  @Override
  public void forward(float[] x, int from, float[] out, int to) {
    float[] ofDelay = byDevice.get();
    float[] image = bySymbol.get();
    int symbols = pilots.rows();
    Arrays.fill(out, to, to + 2 * rows(), 0);
    for (int delay = 0; delay < layout.delays(); delay++) {
      for (int i = 0; i < ofDelay.length; i++) {
        ofDelay[i] = x[from + layout.column(i, delay)];
      }
      pilots.forward(ofDelay, 0, image, 0);
      Floats.addScaled(1, image, 0, out, to + delay, symbols);
      Floats.addScaled(1, image, symbols, out, to + rows() + delay, symbols);
    }
  }

  @Override
  public void backward(float[] z, int from, float[] out, int to) {
    float[] ofDelay = byDevice.get();
    float[] window = bySymbol.get();
    int symbols = pilots.rows();
    for (int delay = 0; delay < layout.delays(); delay++) {
      System.arraycopy(z, from + delay, window, 0, symbols);
      System.arraycopy(z, from + rows() + delay, window, symbols, symbols);
      pilots.backward(window, 0, ofDelay, 0);
      for (int i = 0; i < ofDelay.length; i++) {
        out[to + layout.column(i, delay)] = ofDelay[i];
      }
    }
  }

  @Override
  public void writeColumn(int column, float[] out, int to) {
    write(pilots, layout, column, bySymbol.get(), out, to);
  }

  @Override
  public double columnEnergy(int column) {
    return pilots.columnEnergy(layout.deviceOf(column));
  }

  @Override
  public float[] fingerprint() {
    return ArrayUtils.add(pilots.fingerprint(), layout.delays());
  }
}
