package dev.grantfree.view.report;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.receiver.Configuration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The catalogue as catalogue.js draws it, cheapest first. Times are in seconds. */
record CataloguePicture(List<Dot> entries, double budget, double slot, String caption) {
  record Dot(String label, double cost, double nmseDb, boolean sketched, boolean inUse) {}

  /** An algorithm that estimates no channels has no NMSE, and so no dot. */
  static List<Dot> dots(List<Rating> catalogue, Optional<Configuration> inUse) {
    return catalogue.stream()
        .filter(entry -> Double.isFinite(entry.nmseDb()))
        .sorted(Comparator.comparingLong(Rating::costNanos))
        .map(
            entry ->
                new Dot(
                    entry.choice().label(),
                    Math.max(1, entry.costNanos()) / 1e9,
                    entry.nmseDb(),
                    entry.choice().sketched(),
                    inUse.equals(Optional.of(entry.choice()))))
        .toList();
  }
}
