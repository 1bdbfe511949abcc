package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import java.time.Duration;

/** What the virtual clock simulates: the workers of one cell, their speed, and a cost per slot. */
public record CostSettings(double multiplyAddsPerSecond, Duration overhead, int workers) {
  static CostSettings read(Section cost) {
    return new CostSettings(
        cost.number("multiply-adds-per-second", 1e3, 1e18),
        cost.durationOrZero("overhead"),
        cost.integer("workers", 1, 100_000));
  }
}
