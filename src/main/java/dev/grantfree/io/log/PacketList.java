package dev.grantfree.io.log;

import dev.grantfree.io.log.time.WrittenTime;
import dev.grantfree.io.table.Place;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;

/** The packets read so far, in the order of their records, in 16 bytes each. */
final class PacketList {
  /** Separates the parts of a device's name. The first part sets the order of devices. */
  static final String NAME_PARTS = "\t";

  private static final int MAX_PACKETS = 500_000_000;

  /** With room for growing the arrays, a second reading of the dates, and the result. */
  private static final int BYTES_PER_PACKET = 64;

  private static final int BYTES_PER_DEVICE = 160;

  private final Map<String, Integer> deviceNumbers = new HashMap<>();
  private long bytesLeft = Runtime.getRuntime().maxMemory() / 2;
  private int[] devices = new int[1024];
  private int[] counters = new int[1024];
  private long[] times = new long[1024];
  private int size;

  void add(String device, long time, int counter, Place place) {
    Integer number = deviceNumbers.get(device);
    if (number == null) {
      number = deviceNumbers.size();
      deviceNumbers.put(device, number);
      bytesLeft -= BYTES_PER_DEVICE + 2L * device.length();
    }
    bytesLeft -= BYTES_PER_PACKET;
    if (bytesLeft < 0 || size == MAX_PACKETS) {
      String advice = bytesLeft < 0 ? " for this heap; raise it, as in JAVA_OPTS=-Xmx8g" : "";
      throw place.error(
          "more than " + SkippedRecords.count(size, "packet") + ", the limit" + advice);
    }
    if (size == times.length) {
      devices = Arrays.copyOf(devices, size + size / 2);
      counters = Arrays.copyOf(counters, devices.length);
      times = Arrays.copyOf(times, devices.length);
    }
    counters[size] = counter;
    devices[size] = number;
    times[size++] = time;
  }

  int size() {
    return size;
  }

  void shift(int packet, long nanos) {
    times[packet] += nanos;
  }

  /**
   * For times of day without dates: adds a day at each fall of over twelve hours, provided that a
   * device's own times fall so, and never by less. Records in any other order are left as they are.
   *
   * @return the midnights passed
   */
  int passMidnights() {
    long[] latest = new long[deviceNumbers.size()];
    Arrays.fill(latest, Long.MIN_VALUE / 2);
    boolean wraps = false;
    for (int i = 0; i < size; i++) {
      long fall = latest[devices[i]] - times[i];
      if (times[i] > WrittenTime.DAY || (fall > 0 && fall <= WrittenTime.DAY / 2)) {
        return 0;
      }
      wraps |= fall > 0;
      latest[devices[i]] = times[i];
    }
    int days = 0;
    for (int i = 1; i < size && wraps; i++) {
      days += times[i - 1] - (times[i] + days * WrittenTime.DAY) > WrittenTime.DAY / 2 ? 1 : 0;
      times[i] += days * WrittenTime.DAY;
    }
    return days;
  }

  long first() {
    return Arrays.stream(times, 0, size).min().orElseThrow();
  }

  long last() {
    return Arrays.stream(times, 0, size).max().orElseThrow();
  }

  /**
   * Each device's sorted times after the first packet. Names set the order, so that records do not.
   */
  List<long[]> byDevice(Duplicates duplicates) {
    int[] counts = new int[deviceNumbers.size()];
    Arrays.stream(devices, 0, size).forEach(device -> counts[device]++);
    int[][] rows = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int i = size - 1; i >= 0; i--) {
      rows[devices[i]][--counts[devices[i]]] = i;
    }
    long first = first();
    return deviceNumbers.entrySet().stream()
        .sorted(
            Map.Entry.comparingByKey(
                Comparator.<String>comparingInt(
                        name -> StringUtils.substringBefore(name, NAME_PARTS).length())
                    .thenComparing(Comparator.naturalOrder())))
        .map(device -> rows[device.getValue()])
        .map(
            own ->
                duplicates.merge(
                    Arrays.stream(own).mapToLong(i -> times[i] - first).toArray(),
                    Arrays.stream(own).map(i -> counters[i]).toArray()))
        .toList();
  }
}
