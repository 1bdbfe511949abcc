package dev.grantfree.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dev.grantfree.io.config.Section;
import dev.grantfree.receiver.external.Script;
import java.io.File;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.commons.lang3.StringUtils;

/** The settings that name files. */
final class FileSettings {
  /** Each with the test of whether its value is a path. */
  private static final Map<String, Predicate<String>> KEYS =
      Map.of(
          "cell.pilot-file",
          any -> true,
          "cell.channel-file",
          any -> true,
          "cell.channel",
          Script::isNamedBy,
          "traffic.trace.file",
          any -> true,
          "receiver.model",
          any -> true,
          "receiver.algorithm",
          Script::isNamedBy,
          "receiver.script.interpreter",
          name -> StringUtils.containsAny(name, '/', File.separatorChar));

  private FileSettings() {}

  /** {@code settings} with every file named by its absolute path. */
  static Config absolute(Config settings) {
    Section root = Section.of(settings);
    Config result = settings;
    Map<String, Predicate<String>> keys = new TreeMap<>(KEYS);
    TrafficClasses.names(root)
        .forEach(name -> keys.put(TrafficClasses.KEY + "." + name + ".trace.file", any -> true));
    for (String key : keys.keySet()) {
      if (settings.hasPath(key) && Objects.requireNonNull(keys.get(key)).test(root.text(key))) {
        ConfigValue name = ConfigValueFactory.fromAnyRef(root.fileName(key));
        result = result.withValue(key, name.withOrigin(settings.getValue(key).origin()));
      }
    }
    return result;
  }
}
