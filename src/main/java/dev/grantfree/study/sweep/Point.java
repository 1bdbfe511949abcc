package dev.grantfree.study.sweep;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One combination of settings.
 *
 * @param variant its variant's name; empty if the study has none
 * @param fixed what its variant sets
 * @param steps what each axis of its grid sets
 */
record Point(
    String variant, Map<String, String> fixed, List<Map<String, String>> steps, Workload workload) {
  /** Every setting that the variant or the grid gave this point. */
  Map<String, String> labels() {
    Map<String, String> labels = new LinkedHashMap<>(fixed);
    steps.forEach(labels::putAll);
    return labels;
  }

  /** What names it in results.csv, whose columns are the variant, if any, and {@code keys}. */
  Map<String, String> columns(List<String> keys) {
    Map<String, String> columns = new LinkedHashMap<>();
    if (!variant.isEmpty()) {
      columns.put("variant", variant);
    }
    keys.forEach(key -> columns.put(key, label(key)));
    return columns;
  }

  /** Empty if neither variant nor grid sets {@code key}. */
  String label(String key) {
    return labels().getOrDefault(key, "");
  }

  /** False for a setting that this point's receiver does not read, as AMP has no period. */
  boolean dependsOn(String key) {
    return !(key.startsWith("receiver.") && workload.unused().containsKey(key));
  }

  /**
   * Equal for points that differ only in settings that their receiver does not read, apart from
   * {@code kept}.
   */
  Map.Entry<String, Map<String, String>> identity(String kept) {
    Map<String, String> telling = labels();
    telling.keySet().removeIf(key -> !key.equals(kept) && !dependsOn(key));
    return Map.entry(variant, telling);
  }
}
