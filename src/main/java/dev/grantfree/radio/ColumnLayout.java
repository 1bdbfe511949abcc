package dev.grantfree.radio;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Says which columns of the pilot matrix A belong to which device. A device has one column for each
 * delay that it may have, from no delay on, and a sender uses exactly one of them.
 *
 * @param delays how many different delays there are; 1 if every sender is on time
 */
public record ColumnLayout(int devices, int delays) {
  /** One column for each device. */
  public static ColumnLayout onTime(int devices) {
    return new ColumnLayout(devices, 1);
  }

  public int columns() {
    return devices * delays;
  }

  public boolean hasDelays() {
    return delays > 1;
  }

  public int deviceOf(int column) {
    return delays == 1 ? column : column / delays;
  }

  /** The owners of these columns. Without delays, this returns its argument. */
  public int[] devicesOf(int[] columns) {
    return delays == 1 ? columns : Arrays.stream(columns).map(this::deviceOf).toArray();
  }

  /** In symbols. */
  public int delayOf(int column) {
    return column % delays;
  }

  public int column(int device, int delay) {
    return device * delays + delay;
  }

  /** A device's columns run from this one up to, but not including, {@link #endColumn}. */
  public int firstColumn(int device) {
    return column(device, 0);
  }

  public int endColumn(int device) {
    return firstColumn(device + 1);
  }

  public IntStream columnsOf(int device) {
    return IntStream.range(firstColumn(device), endColumn(device));
  }

  /** The layout of a matrix that holds the columns of only some devices. */
  public ColumnLayout withDevices(int count) {
    return new ColumnLayout(count, delays);
  }
}
