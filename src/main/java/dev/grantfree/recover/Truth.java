package dev.grantfree.recover;

import static dev.grantfree.io.matrix.NumericArray.describe;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.NumericArray;
import java.util.stream.IntStream;

/** The true X of some observations. A device has sent where its row is not zero. */
record Truth(NumericArray values, int devices, int antennas) {
  static Truth of(NumericArray given, int[] shape, int antennas) {
    long size = (long) NumericArray.entries(shape);
    boolean oneVector = size == shape[0] && given.length(1) == size;
    if (given.size() != size || !(given.length(0) == shape[0] || oneVector)) {
      boolean transposed = given.size() == size && given.length(1) == shape[0];
      throw BadInputException.formatted(
          "%s is %s, but the truth must be %s.%s",
          given.label(),
          describe(given.shape()),
          describe(shape),
          transposed ? " It would fit if transposed." : "");
    }
    if (given.shape().length == 3 && given.length(1) != antennas) {
      throw new BadInputException(
          given.label() + " is " + describe(given.shape()) + ", but must be " + describe(shape));
    }
    return new Truth(given, shape[0], antennas);
  }

  int[] senders(int observation) {
    return IntStream.range(0, devices).filter(device -> sent(observation, device)).toArray();
  }

  double energy(int observation) {
    return entries(observation)
        .mapToDouble(i -> square(values.real()[i], values.imaginaryAt(i)))
        .sum();
  }

  double squaredError(int observation, NumericArray estimate) {
    return entries(observation)
        .mapToDouble(
            i ->
                square(
                    estimate.real()[i] - values.real()[i],
                    estimate.imaginaryAt(i) - values.imaginaryAt(i)))
        .sum();
  }

  private IntStream entries(int observation) {
    return IntStream.range(
        observation * antennas * devices, (observation + 1) * antennas * devices);
  }

  private static double square(double real, double imaginary) {
    return real * real + imaginary * imaginary;
  }

  private boolean sent(int observation, int device) {
    for (int antenna = 0; antenna < antennas; antenna++) {
      int index = (observation * antennas + antenna) * devices + device;
      if (values.real()[index] != 0 || values.imaginaryAt(index) != 0) {
        return true;
      }
    }
    return false;
  }
}
