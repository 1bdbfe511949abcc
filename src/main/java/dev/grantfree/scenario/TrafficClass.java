package dev.grantfree.scenario;

import java.time.Duration;
import java.util.Optional;

/**
 * Devices with consecutive numbers that share their traffic and their protocol.
 *
 * @param name empty for the one class of a scenario without {@code traffic.classes}
 * @param deadline within which a packet counts as delivered in time
 * @param repetitions the slots in a row in which each try is sent
 */
public record TrafficClass(
    String name,
    int first,
    int devices,
    TrafficSettings traffic,
    Optional<Duration> deadline,
    int repetitions) {
  /** The first device of the next class. */
  public int end() {
    return first + devices;
  }

  /** The whole key of one of its settings of {@code traffic}. */
  String key(String setting) {
    return (name.isEmpty() ? "traffic." : TrafficClasses.KEY + "." + name + ".") + setting;
  }
}
