package dev.grantfree.radio.pilots;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Fft;
import dev.grantfree.linalg.Scratch;
import dev.grantfree.linalg.Transform;
import java.util.stream.IntStream;
import org.apache.commons.math3.primes.Primes;

/**
 * Zadoff-Chu sequences exp(−iπ·u·k(k + 1)/N), whose length N is the largest prime up to m, repeated
 * to fill the m symbols. Devices take all cyclic shifts of the root u = 1, then those of u = 2, and
 * so on. Shifts are further apart than the longest delay, so that a delay cannot be mistaken for
 * another shift.
 *
 * <p>A product is a correlation with each root, by FFTs of a power of two.
 */
final class ZadoffChuPilots extends Transform {
  private final int symbols;
  private final int devices;
  private final int spacing;
  private final int shifts;
  private final Fft fft;
  private final Scratch input;
  private final Scratch output;

  /** A column for each root, repeated until every shift has its m symbols. */
  private final Matrix roots;

  /** The spectrum of each root sequence, divided by the size of the FFT. */
  private final float[][] spectra;

  ZadoffChuPilots(int pilotLength, int devices, int maxDelay) {
    int prime = prime(pilotLength);
    this.symbols = pilotLength;
    this.devices = devices;
    this.spacing = maxDelay + 1;
    this.shifts = shifts(prime, maxDelay);
    this.roots = Matrix.zeros(symbols + prime - 1, (devices + shifts - 1) / shifts, true);
    this.fft = new Fft(2 * Integer.highestOneBit(roots.rows() - 1));
    this.input = new Scratch(2 * fft.size());
    this.output = new Scratch(2 * fft.size());
    this.spectra = new float[roots.columns()][2 * fft.size()];
    for (int root = 0; root < roots.columns(); root++) {
      for (int k = 0; k < roots.rows(); k++) {
        double angle = -2 * Math.PI * (double) (k * (k + 1L) / 2 * (root + 1) % prime) / prime;
        roots.set(k, root, Math.cos(angle), Math.sin(angle));
        spectra[root][2 * k] = roots.real(k, root) / fft.size();
        spectra[root][2 * k + 1] = roots.imaginary(k, root) / fft.size();
      }
      fft.forward(spectra[root]);
    }
  }

  static long sequences(int pilotLength, int maxDelay) {
    return pilotLength < 3 ? 0 : (prime(pilotLength) - 1L) * shifts(prime(pilotLength), maxDelay);
  }

  private static int shifts(int prime, int maxDelay) {
    return Math.max(1, prime / (maxDelay + 1));
  }

  private static int prime(int most) {
    return IntStream.iterate(most, k -> k - 1).filter(Primes::isPrime).findFirst().orElseThrow();
  }

  @Override
  public int rows() {
    return symbols;
  }

  @Override
  public int columns() {
    return devices;
  }

  @Override
  public long work() {
    return (spectra.length + 1) * (fft.work() + 4L * fft.size());
  }

  @Override
  public void forward(float[] x, int from, float[] out, int to) {
    float[] sum = output.zeroed();
    for (int root = 0; root < spectra.length; root++) {
      float[] conjugate = input.zeroed();
      for (int j = root * shifts, at = 0; j < end(root); j++, at += 2 * spacing) {
        conjugate[at] = x[from + j];
        conjugate[at + 1] = -x[from + devices + j];
      }
      fft.forward(conjugate);
      addTimesConjugate(spectra[root], conjugate, sum);
    }
    fft.backward(sum);
    for (int k = 0; k < symbols; k++) {
      out[to + k] = sum[2 * k];
      out[to + symbols + k] = sum[2 * k + 1];
    }
  }

  @Override
  public void backward(float[] z, int from, float[] out, int to) {
    float[] heard = input.zeroed();
    for (int k = 0; k < symbols; k++) {
      heard[2 * k] = z[from + k];
      heard[2 * k + 1] = z[from + symbols + k];
    }
    fft.forward(heard);
    for (int root = 0; root < spectra.length; root++) {
      float[] conjugate = output.zeroed();
      addTimesConjugate(spectra[root], heard, conjugate);
      fft.backward(conjugate);
      for (int j = root * shifts, at = 0; j < end(root); j++, at += 2 * spacing) {
        out[to + j] = conjugate[at];
        out[to + devices + j] = -conjugate[at + 1];
      }
    }
  }

  @Override
  public void writeColumn(int column, float[] out, int to) {
    int from = column / shifts * 2 * roots.rows() + column % shifts * spacing;
    System.arraycopy(roots.data(), from, out, to, symbols);
    System.arraycopy(roots.data(), from + roots.rows(), out, to + symbols, symbols);
  }

  @Override
  public double columnEnergy(int column) {
    return symbols;
  }

  @Override
  public float[] fingerprint() {
    return new float[] {spacing};
  }

  /** The device after the last of this root. */
  private int end(int root) {
    return Math.min(devices, (root + 1) * shifts);
  }

  private static void addTimesConjugate(float[] a, float[] b, float[] sum) {
    for (int i = 0; i < sum.length; i += 2) {
      sum[i] += a[i] * b[i] + a[i + 1] * b[i + 1];
      sum[i + 1] += a[i + 1] * b[i] - a[i] * b[i + 1];
    }
  }
}
