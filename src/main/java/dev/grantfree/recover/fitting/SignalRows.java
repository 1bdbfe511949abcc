package dev.grantfree.recover.fitting;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The non-zero rows of one X in double precision, by rising device. */
public record SignalRows(int planes, int[] devices, double[] values) {
  public static SignalRows none(int planes) {
    return new SignalRows(planes, new int[0], new double[0]);
  }

  public int size() {
    return devices.length;
  }

  public double value(int row, int plane) {
    return values[row * planes + plane];
  }

  public double energy(int row) {
    return SignalModel.energy(Arrays.copyOfRange(values, row * planes, (row + 1) * planes));
  }

  /** The rows whose position here passes the test. */
  public SignalRows filter(IntPredicate keep) {
    int[] kept = IntStream.range(0, size()).filter(keep).toArray();
    return new SignalRows(
        planes,
        Arrays.stream(kept).map(row -> devices[row]).toArray(),
        IntStream.range(0, kept.length * planes)
            .mapToDouble(i -> value(kept[i / planes], i % planes))
            .toArray());
  }

  public SignalRows plus(SignalRows other) {
    int[] union =
        IntStream.concat(Arrays.stream(devices), Arrays.stream(other.devices))
            .distinct()
            .sorted()
            .toArray();
    SignalRows sum = new SignalRows(planes, union, new double[union.length * planes]);
    addTo(sum);
    other.addTo(sum);
    return sum;
  }

  private void addTo(SignalRows sum) {
    for (int row = 0; row < size(); row++) {
      int target = Arrays.binarySearch(sum.devices, devices[row]);
      for (int plane = 0; plane < planes; plane++) {
        sum.values[target * planes + plane] += value(row, plane);
      }
    }
  }
}
