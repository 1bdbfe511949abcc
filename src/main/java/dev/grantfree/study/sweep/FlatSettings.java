package dev.grantfree.study.sweep;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import dev.grantfree.io.config.SettingValues;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Settings as flat lists in the order in which they were written, which HOCON does not keep. */
final class FlatSettings {
  private FlatSettings() {}

  /** By line, and within one line by name. */
  static List<Map.Entry<String, ConfigValue>> inFileOrder(
      Collection<Map.Entry<String, ConfigValue>> entries) {
    Comparator<Map.Entry<String, ConfigValue>> byLine =
        Comparator.comparingInt(entry -> lastLine(entry.getValue()));
    return entries.stream().sorted(byLine.thenComparing(Map.Entry.comparingByKey())).toList();
  }

  /** Each whole key, with its value as the user spelt it. */
  static Map<String, String> of(Config config) {
    Map<String, String> leaves = new LinkedHashMap<>();
    for (Map.Entry<String, ConfigValue> entry : inFileOrder(config.entrySet())) {
      leaves.put(entry.getKey(), SettingValues.spelt(config, entry.getKey()));
    }
    return leaves;
  }

  /** A block that {@code --set} has changed no longer knows where it starts in the file. */
  private static int lastLine(ConfigValue value) {
    int own = value.origin().lineNumber();
    return value instanceof ConfigObject block
        ? block.values().stream().mapToInt(FlatSettings::lastLine).reduce(own, Math::max)
        : own;
  }
}
