package dev.grantfree.study;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigValue;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.SettingValues;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/**
 * The scenario's defaults as they were when a study's folder was started. The study goes on under
 * them, so that a release with other defaults neither loses its trials nor changes what they mean.
 *
 * @param changed those that this build has otherwise
 * @param ofFirstRelease whether release 0.1.0 started the folder
 */
public record FolderDefaults(Config changed, boolean ofFirstRelease) {
  public static final FolderDefaults OF_THIS_BUILD =
      new FolderDefaults(ConfigFactory.empty(), false);

  private static final String FILE = "defaults.conf";

  /** The defaults of a folder, which are this build's if it is no study's yet. */
  public static FolderDefaults of(Path folder) {
    // Without a manifest the folder is not a study's, and a defaults.conf in it is the user's own.
    if (!Files.exists(folder.resolve(Manifest.FILE))) {
      return OF_THIS_BUILD;
    }
    Manifest manifest = Manifest.read(folder);
    boolean ofFirstRelease = manifest.ofFirstRelease();
    Config stored = stored(folder, ofFirstRelease);
    Set<Map.Entry<String, ConfigValue>> current = current().entrySet();
    Config changed = ConfigFactory.empty();
    for (Map.Entry<String, ConfigValue> entry : stored.entrySet()) {
      if (!current.contains(entry)) {
        changed = changed.withValue(entry.getKey(), entry.getValue());
      }
    }
    return new FolderDefaults(
        EarlierReleases.withWarmUp(changed, manifest.settings()), ofFirstRelease);
  }

  /** Also completes a folder whose first start was killed just after it wrote the manifest. */
  static void writeIfMissing(Manifest manifest) {
    Path file = manifest.folder().resolve(FILE);
    if (!manifest.ofFirstRelease() && !Files.exists(file)) {
      OutputFiles.write(file, Scenario.of().render());
    }
  }

  private static Config stored(Path folder, boolean ofFirstRelease) {
    if (Files.exists(folder.resolve(FILE))) {
      return ConfigFile.resolve(ConfigFile.read(folder.resolve(FILE)));
    }
    return ofFirstRelease ? EarlierReleases.firstReleasesDefaults() : current();
  }

  /** Not a constant, as a measure that is added at run time brings a setting of its own. */
  private static Config current() {
    return ConfigFactory.parseString(Scenario.of().render());
  }

  /** Every default, with this build's for the settings that were added since. */
  SortedMap<String, String> all() {
    return SettingValues.spelt(changed.withFallback(current()));
  }
}
