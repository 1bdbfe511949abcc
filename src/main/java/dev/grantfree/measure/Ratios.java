package dev.grantfree.measure;

import java.util.OptionalDouble;

/** A figure with no samples is absent, never 0. */
final class Ratios {
  private Ratios() {}

  static OptionalDouble of(double part, double whole) {
    return whole > 0 ? OptionalDouble.of(part / whole) : OptionalDouble.empty();
  }
}
