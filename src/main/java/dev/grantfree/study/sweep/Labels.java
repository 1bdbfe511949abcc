package dev.grantfree.study.sweep;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Names points and settings for legends, axes and tables. */
final class Labels {
  private record Term(String symbol, String axis) {}

  private static final Map<String, Term> TERMS =
      Map.of(
          "cell.devices",
          new Term("n", "Devices, n"),
          "cell.pilot-length",
          new Term("m", "Pilot length, m"),
          "cell.antennas",
          new Term("antennas", "Antennas"),
          "cell.noise-variance",
          new Term("σ²", "Noise variance"),
          "cell.snr-db",
          new Term("SNR", "SNR (dB)"),
          "traffic.senders",
          new Term("K", "Senders, K"),
          "traffic.activity",
          new Term("activity", "Activity (packets per device and slot)"),
          "receiver.period",
          new Term("P", "Period, P"),
          "receiver.sketch-size",
          new Term("l", "Sketch size, l"),
          "receiver.layers",
          new Term("T", "Layers or iterations, T"));

  /** Keys whose values need no key before them. */
  private static final Set<String> SELF_EXPLAINING =
      Set.of("receiver.algorithm", "cell.channel", "traffic.model", "receiver.overflow");

  private Labels() {}

  static String axis(String key) {
    Term term = TERMS.get(key);
    String words =
        symbol(key)
            .replaceFirst("-db$", " (dB)")
            .replaceFirst("-dbm$", " (dBm)")
            .replaceFirst("-m$", " (m)")
            .replace('-', ' ');
    return term == null ? StringUtils.capitalize(words) : term.axis;
  }

  /** Such as "P=2, l=256". */
  static String of(Map<String, String> settings) {
    return settings.entrySet().stream()
        .map(setting -> symbol(setting.getKey()) + "=" + setting.getValue())
        .collect(joining(", "));
  }

  /** As {@link #among} by all steps, but never empty. */
  static Function<Point, String> inTable(List<Point> all) {
    return among(all, step -> true).andThen(name -> name.isEmpty() ? "The scenario" : name);
  }

  /**
   * Names a point by its variant, and by those of its {@code shown} steps of the grid that tell it
   * from others of {@code all}.
   */
  static Function<Point, String> among(List<Point> all, Predicate<Map<String, String>> shown) {
    Map<String, Set<String>> values = new HashMap<>();
    keys(all)
        .forEach(
            key ->
                values.put(
                    key, all.stream().map(point -> point.label(key)).collect(Collectors.toSet())));
    values.values().removeIf(taken -> taken.size() == 1);
    return point ->
        Stream.concat(
                Stream.of(point.variant()),
                point.steps().stream()
                    .filter(shown)
                    .flatMap(step -> step.entrySet().stream())
                    .filter(
                        setting ->
                            values.containsKey(setting.getKey())
                                && point.dependsOn(setting.getKey()))
                    .map(
                        setting ->
                            brief(
                                setting.getKey(),
                                setting.getValue(),
                                values.getOrDefault(setting.getKey(), Set.of()))))
            .filter(part -> !part.isEmpty())
            .collect(joining(", "));
  }

  /** Such as "P=2", "SNR=10 dB" or "amp". */
  private static String brief(String key, String value, Set<String> values) {
    if (SELF_EXPLAINING.contains(key)) {
      String last = lastPart(value);
      return values.stream().filter(other -> lastPart(other).equals(last)).count() == 1
          ? last
          : value;
    }
    return key.endsWith("-db")
        ? symbol(key).replaceFirst("-db$", "") + "=" + value + " dB"
        : symbol(key) + "=" + value;
  }

  /** Every key that a variant or a grid sets. */
  static List<String> keys(Collection<Point> points) {
    return points.stream().flatMap(point -> point.labels().keySet().stream()).distinct().toList();
  }

  /** Groups in the order in which they first appear. */
  static <T, K> Map<K, List<T>> group(List<T> items, Function<T, K> label) {
    return items.stream()
        .collect(Collectors.groupingBy(label, LinkedHashMap::new, Collectors.toList()));
  }

  /** A user's own detector is a script's path, or a class in its package. */
  private static String lastPart(String value) {
    return value.replaceFirst("^.*[/\\\\]|^([a-z]\\w*\\.)+(?=[A-Z])", "");
  }

  private static String symbol(String key) {
    Term term = TERMS.get(key);
    return term == null ? key.substring(key.lastIndexOf('.') + 1) : term.symbol;
  }
}
