package dev.grantfree.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dev.grantfree.io.config.Section;
import java.util.List;

/** The settings that name files. */
final class FileSettings {
  private static final List<String> KEYS =
      List.of("cell.pilot-file", "traffic.trace.file", "receiver.model");

  private FileSettings() {}

  /** {@code settings} with every file named by its absolute path. */
  static Config absolute(Config settings) {
    Config result = settings;
    for (String key : KEYS) {
      if (settings.hasPath(key)) {
        ConfigValue name = ConfigValueFactory.fromAnyRef(Section.of(settings).fileName(key));
        result = result.withValue(key, name.withOrigin(settings.getValue(key).origin()));
      }
    }
    return result;
  }
}
