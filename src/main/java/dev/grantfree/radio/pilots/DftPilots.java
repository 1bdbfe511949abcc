package dev.grantfree.radio.pilots;

import dev.grantfree.core.Rng;
import dev.grantfree.linalg.Fft;
import dev.grantfree.linalg.Scratch;
import dev.grantfree.linalg.Transform;
import java.util.Arrays;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * Randomly chosen rows of the DFT of size N = max(n, m): entry (i, j) is exp(−2πi·rᵢj/N). The rows
 * are in random order, as in rising order a pilot with a slow phase ramp would look the same at
 * every delay.
 */
final class DftPilots extends Transform {
  private final int devices;
  private final int[] frequencies;
  private final Fft fft;
  private final Scratch scratch;

  /** exp(−2πi·k/N), and aⱼᴴaⱼ₊ₖ, each with its real and imaginary part. */
  private final float[] turns;

  private final float[] innerProducts;

  DftPilots(int pilotLength, int devices, Rng rng) {
    int size = Math.max(pilotLength, devices);
    this.devices = devices;
    this.frequencies = new PermutationSampler(rng, size, pilotLength).sample();
    this.fft = new Fft(size);
    this.scratch = new Scratch(2 * size);
    this.turns = new float[2 * size];
    for (int k = 0; k < size; k++) {
      turns[2 * k] = (float) Math.cos(2 * Math.PI * k / size);
      turns[2 * k + 1] = (float) -Math.sin(2 * Math.PI * k / size);
    }
    this.innerProducts = new float[2 * size];
    for (int frequency : frequencies) {
      innerProducts[2 * frequency] = 1;
    }
    fft.forward(innerProducts);
  }

  @Override
  public int rows() {
    return frequencies.length;
  }

  @Override
  public int columns() {
    return devices;
  }

  @Override
  public long work() {
    return fft.work();
  }

  @Override
  public void forward(float[] x, int from, float[] out, int to) {
    float[] values = scratch.get();
    for (int j = 0; j < devices; j++) {
      values[2 * j] = x[from + j];
      values[2 * j + 1] = x[from + devices + j];
    }
    Arrays.fill(values, 2 * devices, values.length, 0);
    fft.forward(values);
    for (int i = 0; i < frequencies.length; i++) {
      out[to + i] = values[2 * frequencies[i]];
      out[to + frequencies.length + i] = values[2 * frequencies[i] + 1];
    }
  }

  @Override
  public void backward(float[] z, int from, float[] out, int to) {
    float[] values = scratch.zeroed();
    for (int i = 0; i < frequencies.length; i++) {
      values[2 * frequencies[i]] = z[from + i];
      values[2 * frequencies[i] + 1] = z[from + frequencies.length + i];
    }
    fft.backward(values);
    for (int j = 0; j < devices; j++) {
      out[to + j] = values[2 * j];
      out[to + devices + j] = values[2 * j + 1];
    }
  }

  @Override
  public void writeColumn(int column, float[] out, int to) {
    int size = fft.size();
    boolean powerOfTwo = Integer.bitCount(size) == 1;
    for (int i = 0; i < frequencies.length; i++) {
      long product = (long) frequencies[i] * column;
      int k = (int) (powerOfTwo ? product & (size - 1) : product % size);
      out[to + i] = turns[2 * k];
      out[to + frequencies.length + i] = turns[2 * k + 1];
    }
  }

  @Override
  protected boolean lookUpInnerProduct(int i, int j, float[] out) {
    System.arraycopy(innerProducts, 2 * (j >= i ? j - i : j - i + fft.size()), out, 0, 2);
    return true;
  }

  @Override
  public double columnEnergy(int column) {
    return rows();
  }

  @Override
  public float[] fingerprint() {
    return select(new int[] {Math.min(1, devices - 1)}).data();
  }
}
