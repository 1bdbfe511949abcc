package dev.grantfree.view.report;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.receiver.Choice;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The catalogue as catalogue.js draws it, cheapest first. Times are in seconds. */
record CataloguePicture(List<Dot> entries, double budget, double slot, String caption) {
  /** {@code tag} stands beside the dot, and {@code label} in its tooltip. */
  record Dot(
      String label, String tag, double cost, double nmseDb, boolean sketched, boolean inUse) {}

  /** An algorithm that estimates no channels has no NMSE, and so no dot. */
  static List<Dot> dots(List<Rating> catalogue, Optional<Choice> inUse) {
    return catalogue.stream()
        .filter(entry -> Double.isFinite(entry.nmseDb()))
        .sorted(Comparator.comparingLong(Rating::costNanos))
        .map(
            entry ->
                new Dot(
                    entry.choice().label(),
                    tag(entry.choice(), catalogue),
                    Math.max(1, entry.costNanos()) / 1e9,
                    entry.nmseDb(),
                    entry.choice().number("sketch_size") > 0,
                    inUse.equals(Optional.of(entry.choice()))))
        .toList();
  }

  /** T, after those of P and l that not all entries share. */
  private static String tag(Choice choice, List<Rating> catalogue) {
    return words(choice).stream()
        .filter(word -> word.contains("="))
        .filter(
            word ->
                word.startsWith("T=")
                    || !catalogue.stream().allMatch(other -> words(other.choice()).contains(word)))
        .collect(Collectors.joining(" "));
  }

  private static List<String> words(Choice choice) {
    return List.of(choice.label().split(" "));
  }
}
