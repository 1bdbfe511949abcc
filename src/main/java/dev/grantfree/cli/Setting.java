package dev.grantfree.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.SettingValues;
import dev.grantfree.scenario.Defaults;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;

/**
 * A scenario's setting, as the comments of {@code reference.conf} explain it.
 *
 * @param meaning the comments above the key and beside it
 * @param blockNote the comments of the blocks around it
 */
public record Setting(String key, String defaultValue, String meaning, String blockNote) {

  /** In the file's order. */
  public static List<Setting> all() {
    return of(Defaults.all());
  }

  static List<Setting> of(Config defaults) {
    List<Setting> settings = new ArrayList<>();
    add(defaults.root(), "", "", settings);
    return settings;
  }

  /** Whether {@code word} is in the key or its explanation, in any case. */
  boolean mentions(String word) {
    return plain(String.join("\n", key, meaning, blockNote)).contains(plain(word));
  }

  private static String plain(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[-_]", " ");
  }

  private static void add(ConfigObject block, String prefix, String note, List<Setting> settings) {
    for (Map.Entry<String, ConfigValue> entry : ConfigFile.inOrder(block)) {
      String name = entry.getKey();
      String comment =
          StringUtils.normalizeSpace(String.join(" ", entry.getValue().origin().comments()));
      if (entry.getValue() instanceof ConfigObject inner && !inner.isEmpty()) {
        add(inner, prefix + name + ".", (note + " " + comment).strip(), settings);
      } else {
        settings.add(
            new Setting(prefix + name, SettingValues.spelt(block.toConfig(), name), comment, note));
      }
    }
  }
}
