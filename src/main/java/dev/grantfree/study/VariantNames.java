package dev.grantfree.study;

import static java.util.stream.Collectors.toMap;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.Spelling;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Refuses a misspelt variant, which HOCON would take as a new one, or drop without a word. */
final class VariantNames {
  private static final String VARIANTS = "study.variants";

  private VariantNames() {}

  /** {@code written} is the file as read, and {@code settings} is that with {@code overrides}. */
  static void check(Path file, Config written, Config overrides, Config settings) {
    Config rest = settings.withoutPath(VARIANTS);
    variants(overrides)
        .forEach(
            (name, value) -> {
              if (!isNull(value)) {
                require(name, value, names(written, rest));
              }
            });
    variants(settings)
        .forEach(
            (name, value) -> {
              if (isNull(value)) {
                require(name, value, names(withoutNulls(file), rest));
              }
            });
  }

  private static void require(String name, ConfigValue value, List<String> known) {
    if (known.contains(name)) {
      return;
    }
    String problem =
        ConfigFile.place(value.origin())
            + "there is no variant \""
            + name
            + "\" to "
            + (isNull(value) ? "drop" : "change");
    if (known.isEmpty()) {
      throw new BadInputException(problem + "; the study's file defines none.");
    }
    Map<String, String> byLowerCase =
        known.stream()
            .collect(
                toMap(
                    n -> n.toLowerCase(Locale.ROOT),
                    n -> n,
                    (first, second) -> first,
                    TreeMap::new));
    String nearest = byLowerCase.get(Spelling.nearest(name, byLowerCase.keySet()));
    throw new BadInputException(problem + "; the nearest is \"" + nearest + "\".");
  }

  /** The variants that {@code written} defines, with its substitutions filled from {@code rest}. */
  private static List<String> names(Config written, Config rest) {
    return variants(ConfigFile.resolve(written.withFallback(rest))).entrySet().stream()
        .filter(variant -> !isNull(variant.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Map<String, ConfigValue> variants(Config settings) {
    return settings.root().get("study") instanceof ConfigObject study
            && study.get("variants") instanceof ConfigObject variants
        ? new TreeMap<>(variants)
        : Map.of();
  }

  private static boolean isNull(ConfigValue value) {
    return value.valueType() == ConfigValueType.NULL;
  }

  /**
   * A null leaves no trace of what it replaced. So the file is read again, with each null as a
   * substitution that sets nothing.
   */
  private static Config withoutNulls(Path file) {
    return ConfigFile.read(
        file, text -> text.replaceAll("(?<=[=:])(\\s*)null\\b", "$1\\${?no-such-key}"));
  }
}
