package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import java.time.Duration;
import java.util.OptionalDouble;

/**
 * The procedure of four-step and two-step access.
 *
 * @param period from one opportunity to the next
 * @param detection the chance that a lone preamble is heard; empty if it rises from try to try
 * @param bySignal whether the cell's radio and receiver decide that instead
 * @param responseDelay from the start of a preamble to the start of the response window
 * @param handshake from the end of a grant to the end of message 4, if nothing is repeated
 */
public record RandomAccessSettings(
    Duration period,
    int preambles,
    OptionalDouble detection,
    boolean bySignal,
    int grants,
    int tries,
    Duration backoff,
    Duration responseDelay,
    Duration responseWindow,
    Duration handshake,
    Repeat repeat) {
  /** The chance that a message has to be sent again, and what that costs. */
  public record Repeat(double chance, Duration message3, Duration message4) {}

  /** The chance that a lone preamble is heard at a packet's {@code attempt}, counted from 1. */
  public double detectionAt(int attempt) {
    return detection.orElse(1 - Math.exp(-attempt));
  }

  /** From the start of a preamble. */
  public Duration windowEnd() {
    return responseDelay.plus(responseWindow);
  }

  static RandomAccessSettings read(Section access) {
    Section repeat = access.section("repeat");
    return new RandomAccessSettings(
        access.duration("period"),
        access.integer("preambles", 1, 10_000),
        access.is("detection", "ramping") || access.is("detection", "signal")
            ? OptionalDouble.empty()
            : OptionalDouble.of(access.alsoAllowing("ramping, signal").number("detection", 0, 1)),
        access.is("detection", "signal"),
        access.integer("grants", 1, 10_000),
        access.integer("tries", 1, 1000),
        step(access, "backoff"),
        step(access, "response-delay"),
        step(access, "response-window"),
        step(access, "handshake"),
        new Repeat(
            repeat.number("chance", 0, 0.9), step(repeat, "message-3"), step(repeat, "message-4")));
  }

  /** The limit keeps sums of many steps within a count of nanoseconds. */
  private static Duration step(Section block, String key) {
    Duration time = block.durationOrZero(key);
    if (time.compareTo(Duration.ofHours(1)) > 0) {
      throw block.problem(key, "must be at most an hour");
    }
    return time;
  }
}
