package dev.grantfree.radio;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Says which columns of the pilot matrix A belong to which device. A device has {@code rank}
 * adjacent columns for each delay that it may have, from no delay on. A sender uses all those of
 * exactly one delay.
 *
 * @param delays how many different delays there are; 1 if every sender is on time
 * @param rank 1, except within a receiver that describes a varying channel by its {@link
 *     ChannelModes}
 */
public record ColumnLayout(int devices, int delays, int rank) {

  /** One column for each device. */
  public static ColumnLayout onTime(int devices) {
    return new ColumnLayout(devices, 1, 1);
  }

  public int columns() {
    return devices * delays * rank;
  }

  public boolean hasDelays() {
    return delays > 1;
  }

  public int deviceOf(int column) {
    return delays * rank == 1 ? column : column / (delays * rank);
  }

  /** The owner of each of these columns. With one column a device, this returns its argument. */
  public int[] devicesOf(int[] columns) {
    return delays * rank == 1 ? columns : Arrays.stream(columns).map(this::deviceOf).toArray();
  }

  /** In symbols. */
  public int delayOf(int column) {
    return column / rank % delays;
  }

  /** The first of the columns for this delay. */
  public int column(int device, int delay) {
    return (device * delays + delay) * rank;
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

  /** The columns here of senders whose columns are given for a rank of 1. */
  public int[] withAllModes(int[] columns) {
    return Arrays.stream(columns)
        .flatMap(column -> IntStream.range(column * rank, (column + 1) * rank))
        .toArray();
  }

  /** The layout of a matrix that holds the columns of only some devices. */
  public ColumnLayout withDevices(int count) {
    return new ColumnLayout(count, delays, rank);
  }

  public ColumnLayout withRank(int modes) {
    return new ColumnLayout(devices, delays, modes);
  }
}
