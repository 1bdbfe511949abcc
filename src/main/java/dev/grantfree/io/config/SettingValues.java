package dev.grantfree.io.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import java.util.SortedMap;
import java.util.TreeMap;

/** Settings' values as people read them. */
public final class SettingValues {

  private SettingValues() {}

  /** Each whole key that has a value. */
  public static SortedMap<String, String> spelt(Config settings) {
    SortedMap<String, String> values = new TreeMap<>();
    settings
        .entrySet()
        .forEach(entry -> values.put(entry.getKey(), spelt(settings, entry.getKey())));
    return values;
  }

  /** On one line; a number or a word is spelt as in its file. */
  public static String spelt(Config settings, String key) {
    if (settings.getIsNull(key)) {
      return "null";
    }
    ConfigValue value = settings.getValue(key);
    return switch (value.valueType()) {
      case LIST, OBJECT -> value.render(ConfigRenderOptions.concise());
      default -> settings.getString(key);
    };
  }
}
