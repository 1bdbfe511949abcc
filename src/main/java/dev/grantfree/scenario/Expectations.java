package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;

/** The {@code expect} block. {@code onTime} and {@code delivered} are floors, the rest ceilings. */
public record Expectations(
    OptionalDouble onTime,
    OptionalDouble delivered,
    OptionalDouble missedDetection,
    OptionalDouble falseAlarm,
    OptionalDouble nmseDb,
    Optional<Duration> latencyP99) {
  static Expectations read(Section expect) {
    return new Expectations(
        expect.optionalNumber("on-time", 0, 1),
        expect.optionalNumber("delivered", 0, 1),
        expect.optionalNumber("missed-detection", 0, 1),
        expect.optionalNumber("false-alarm", 0, 1),
        expect.optionalNumber("nmse-db", -300, 300),
        expect.optional("latency-p99", expect::duration));
  }
}
