package dev.grantfree.recover;

import dev.grantfree.core.Rng;
import dev.grantfree.io.matrix.NumericArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** A small problem with a known answer, made in plain double arithmetic. */
public record Synthetic(NumericArray pilots, NumericArray signal, NumericArray observations) {
  public static final int ROWS = 40;
  public static final int DEVICES = 80;
  public static final int COUNT = 30;

  private static final int SENDERS = 5;

  public static NumericArray gaussian(boolean complex, int... shape) {
    Rng rng = Rng.of(Arrays.hashCode(shape), "values");
    NumericArray array = NumericArray.zeros("array", complex, shape);
    Arrays.setAll(array.real(), i -> rng.nextGaussian());
    Arrays.setAll(array.imaginary(), i -> rng.nextGaussian());
    return array;
  }

  /** Signals of n × count, or of n × antennas × count. */
  public static NumericArray sparse(boolean complex, int antennas) {
    NumericArray dense =
        antennas == 1
            ? gaussian(complex, DEVICES, COUNT)
            : gaussian(complex, DEVICES, antennas, COUNT);
    return scaled(
        dense,
        i ->
            Math.floorMod(i % DEVICES * 7 + i / DEVICES / antennas * 11, DEVICES) < SENDERS
                ? 1
                : 0);
  }

  public static NumericArray scaled(NumericArray array, IntToDoubleFunction factor) {
    NumericArray copy = NumericArray.zeros(array.label(), array.complex(), array.shape());
    Arrays.setAll(copy.real(), i -> array.real()[i] * factor.applyAsDouble(i));
    Arrays.setAll(copy.imaginary(), i -> array.imaginary()[i] * factor.applyAsDouble(i));
    return copy;
  }

  public static Synthetic real(double noiseDeviation) {
    return of(gaussian(false, ROWS, DEVICES), sparse(false, 1), noiseDeviation);
  }

  public static Synthetic of(NumericArray a, NumericArray x, double noiseDeviation) {
    int m = a.length(0);
    int n = a.length(1);
    int[] shape = x.shape().clone();
    shape[0] = m;
    NumericArray y = scaled(gaussian(a.complex() || x.complex(), shape), i -> noiseDeviation);
    for (int i = 0; i < y.size(); i++) {
      for (int device = 0; device < n; device++) {
        int left = device * m + i % m;
        int right = i / m * n + device;
        y.real()[i] +=
            a.real()[left] * x.real()[right] - a.imaginaryAt(left) * x.imaginaryAt(right);
        if (y.complex()) {
          y.imaginary()[i] +=
              a.real()[left] * x.imaginaryAt(right) + a.imaginaryAt(left) * x.real()[right];
        }
      }
    }
    return new Synthetic(a, x, y);
  }

  RecoveryJob job(String... settings) {
    return new RecoveryJob(
        pilots,
        observations,
        List.of(settings),
        Optional.empty(),
        Optional.of(signal),
        Optional.empty());
  }

  Recovered.Accuracy accuracy(String... settings) {
    return job(settings).run(notice -> {}).against(signal);
  }
}
