package dev.grantfree.view.report;

import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.receiver.Choice;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The catalogue as catalogue.js draws it, cheapest first. Times are in seconds.
 *
 * @param byNmse whether all configurations miss equally, so that the controller ranks by NMSE
 */
record CataloguePicture(
    List<Dot> entries, boolean byNmse, double budget, double slot, String caption) {
  /**
   * {@code tag} stands beside the dot, and {@code label} in its tooltip. An algorithm that
   * estimates no channels has no NMSE.
   */
  record Dot(
      String label,
      String tag,
      double cost,
      double lost,
      @Nullable Double nmseDb,
      boolean sketched,
      boolean inUse) {}

  static boolean ranksByNmse(List<Rating> catalogue) {
    return catalogue.size() > 1
        && catalogue.stream()
            .allMatch(entry -> !entry.losesMore() && Double.isFinite(entry.nmseDb()));
  }

  static List<Dot> dots(List<Rating> catalogue, Optional<Choice> inUse) {
    return catalogue.stream()
        .sorted(Comparator.comparingLong(Rating::costNanos))
        .map(
            entry ->
                new Dot(
                    entry.choice().label(),
                    tag(entry.choice(), catalogue),
                    Math.max(1, entry.costNanos()) / 1e9,
                    entry.lost(),
                    Double.isFinite(entry.nmseDb()) ? entry.nmseDb() : null,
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
