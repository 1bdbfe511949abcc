package dev.grantfree.linalg;

import org.jtransforms.fft.FloatFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** Unscaled Fourier transforms in place, of real and imaginary parts by turns. Safe to share. */
public final class Fft {
  static {
    // Left alone, JTransforms takes every core from the other workers.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private final FloatFFT_1D plan;
  private final int size;

  public Fft(int size) {
    this.plan = new FloatFFT_1D(size);
    this.size = size;
  }

  public int size() {
    return size;
  }

  /** The real multiply-adds of one transform, by the usual count of 5·n·log₂n operations. */
  public long work() {
    return Math.round(2.5 * size * Math.log(size) / Math.log(2));
  }

  /** With exp(−2πi·jk/n). */
  public void forward(float[] values) {
    plan.complexForward(values);
  }

  /** With exp(2πi·jk/n). */
  public void backward(float[] values) {
    plan.complexInverse(values, false);
  }
}
