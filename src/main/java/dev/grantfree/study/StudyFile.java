package dev.grantfree.study;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.Section;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.commons.io.FilenameUtils;

/**
 * A scenario file with a {@code study} block, and what every kind of study reads from it.
 *
 * @param name the file's name without its extension
 * @param settings the file with {@code overrides} applied
 * @param ofFirstRelease whether it goes on in a folder that release 0.1.0 started
 */
public record StudyFile(String name, Config settings, Config overrides, boolean ofFirstRelease) {
  private static final String BLOCK = "study";

  public static StudyFile read(Path file, List<String> assignments) {
    Config overrides = ConfigFile.resolve(Assignments.parse(assignments));
    Config written = ConfigFile.read(file);
    Config settings = ConfigFile.resolve(overrides.withFallback(written));
    if (!settings.hasPath(BLOCK)) {
      throw new BadInputException(
          file + " has no study { } block. To run a plain scenario, use 'grantfree run'.");
    }
    VariantNames.check(file, written, overrides, settings);
    return new StudyFile(FilenameUtils.getBaseName(file.toString()), settings, overrides, false);
  }

  /**
   * Settings that a program gives. They change a study's file as {@code --set} does, and may add
   * variants.
   */
  public static StudyFile of(Optional<Path> file, Config given) {
    Config written = file.map(ConfigFile::read).orElseGet(ConfigFactory::empty);
    Config settings = ConfigFile.resolve(given.withFallback(written));
    file.ifPresent(path -> VariantNames.check(path, written, ConfigFactory.empty(), settings));
    return new StudyFile(
        file.map(path -> FilenameUtils.getBaseName(path.toString())).orElse("Study"),
        settings,
        written.root().containsKey(BLOCK) ? given : ConfigFactory.empty(),
        false);
  }

  /** This file, with {@code defaults} for what it leaves out. */
  public StudyFile over(FolderDefaults defaults) {
    return new StudyFile(
        name, settings.withFallback(defaults.changed()), overrides, defaults.ofFirstRelease());
  }

  public String title() {
    return block().optional("title", block()::text).orElse(name);
  }

  /** Whether it asks for the paper's experiments, and not for a sweep. */
  public boolean isPaper() {
    return block().has("kind") && block().oneOf("kind", List.of("paper", "sweep")).equals("paper");
  }

  /** How many units may run at once. */
  public int threads() {
    Section root = Section.of(settings);
    OptionalInt asked =
        root.has("threads") ? root.integerOr("auto", "threads", 1, 1024) : OptionalInt.empty();
    return asked.orElse(Runtime.getRuntime().availableProcessors());
  }

  /** The settings that are left for the kind of study to read. */
  public Config ownSettings() {
    return settings.withoutPath("study.kind").withoutPath("study.title").withoutPath("threads");
  }

  public Section block() {
    return Section.of(settings).section(BLOCK);
  }
}
