package dev.grantfree.io.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import dev.grantfree.core.Registry;
import java.io.File;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;

/**
 * Reads typed values from one block of settings. Each refusal names the file, the line, the whole
 * key and what would be right.
 */
public final class Section {
  private static final Set<String> ON = Set.of("on", "true", "yes");
  private static final Set<String> OFF = Set.of("off", "false", "no");
  private static final Duration LONGEST = Duration.ofDays(3650);

  private final Config config;
  private final UnaryOperator<String> fullKey;
  private final String otherWords;

  private Section(Config config, UnaryOperator<String> fullKey, String otherWords) {
    this.config = config;
    this.fullKey = fullKey;
    this.otherWords = otherWords;
  }

  public static Section of(Config config) {
    return new Section(config, key -> key, "");
  }

  /** A view in which no other blocks than these two exist. */
  public Section only(String one, String other) {
    return new Section(
        config.withOnlyPath(one).withFallback(config.withOnlyPath(other)), fullKey, otherWords);
  }

  public Section section(String key) {
    if (!(value(key) instanceof ConfigObject block)) {
      throw mustBe(key, "a block of settings in { }");
    }
    return new Section(block.toConfig(), inner -> fullKey.apply(key) + "." + inner, "");
  }

  /** This block, with another's values for the keys that it lacks. */
  public Section withFallback(Section other) {
    return new Section(config.withFallback(other.config), fullKey, otherWords);
  }

  /** A list of blocks. */
  public List<Section> sections(String key) {
    return list(key, Section::section);
  }

  /** A list, each of whose entries {@code reader} gets as a section and the key to read from it. */
  public <T> List<T> list(String key, BiFunction<Section, String, T> reader) {
    if (!(value(key) instanceof ConfigList entries)) {
      throw mustBe(key, "a list in [ ]");
    }
    List<T> values = new ArrayList<>();
    for (ConfigValue entry : entries) {
      String name = fullKey.apply(key) + "[" + (values.size() + 1) + "]";
      values.add(reader.apply(new Section(entry.atKey("entry"), unused -> name, ""), "entry"));
    }
    return List.copyOf(values);
  }

  /** The whole block, as numbers, texts, booleans, lists and maps. */
  public Map<String, Object> values() {
    return Collections.unmodifiableMap(new TreeMap<>(config.root().unwrapped()));
  }

  public void allowOnly(List<String> keys) {
    new TreeMap<>(config.root())
        .forEach(
            (key, value) -> {
              if (!keys.contains(key)) {
                throw unknown(fullKey.apply(key), value, keys.stream().map(fullKey).toList());
              }
            });
  }

  /** Refuses a file whose {@code format} is later than {@code supported}. */
  public void requireFormat(int supported) {
    if (has("format") && integer("format", 1, Integer.MAX_VALUE) > supported) {
      throw problem(
          "format", "is " + text("format") + ", which needs a later version of grantfree");
    }
  }

  public boolean has(String key) {
    return config.hasPath(key);
  }

  /** Whether the value is {@code word}, in any case. */
  public boolean is(String key, String word) {
    return has(key) && spelling(key).equalsIgnoreCase(word);
  }

  /** Empty where the key is absent or null. */
  public <T> Optional<T> optional(String key, Function<String, T> reader) {
    return has(key) ? Optional.of(reader.apply(key)) : Optional.empty();
  }

  /** Empty where the value is {@code word}, such as {@code auto}. */
  public <T> Optional<T> unless(String word, String key, BiFunction<Section, String, T> reader) {
    return is(key, word) ? Optional.empty() : Optional.of(reader.apply(alsoAllowing(word), key));
  }

  /** This section, with refusals that also offer {@code words}, which the caller has dealt with. */
  public Section alsoAllowing(String words) {
    return new Section(config, fullKey, words);
  }

  public String text(String key) {
    if (value(key) instanceof ConfigObject
        || value(key) instanceof ConfigList
        || spelling(key).isEmpty()) {
      throw mustBe(key, "a word or a text in quotes");
    }
    return spelling(key);
  }

  /** An absolute path. A relative one starts at the folder of the file that it is written in. */
  public Path path(String key) {
    try {
      return Path.of(fileName(key));
    } catch (InvalidPathException e) {
      throw mustBe(key, "a file's path");
    }
  }

  /**
   * Like {@link #path}, for names such as {@code FILE:NAME} that not every system takes as a path.
   */
  public String fileName(String key) {
    String name = text(key);
    if (name.chars().anyMatch(Character::isISOControl)) {
      throw problem(key, "has a backslash that was read as an escape; write / between folders");
    }
    // A shell leaves the tilde of KEY=~/file alone.
    File file =
        new File(
            name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name);
    File writtenIn = new File(ConfigFile.source(value(key).origin()));
    if (!file.isAbsolute() && writtenIn.isFile()) {
      file = new File(writtenIn.getAbsoluteFile().getParentFile(), name);
    }
    return file.getAbsolutePath();
  }

  public boolean isFlag(String key) {
    String word = spelling(key).toLowerCase(Locale.ROOT);
    return ON.contains(word) || OFF.contains(word);
  }

  public boolean flag(String key) {
    if (!isFlag(key)) {
      throw mustBe(key, "on or off");
    }
    return ON.contains(spelling(key).toLowerCase(Locale.ROOT));
  }

  public <E extends Enum<E>> E choice(String key, Class<E> type) {
    return choice(key, Registry.of(Names::of, type.getEnumConstants()));
  }

  public <T> T choice(String key, Registry<T> choices) {
    List<String> names = choices.names();
    String word = Names.normalised(spelling(key));
    Optional<T> found = choices.find(word);
    if (found.isEmpty()) {
      String nearest = "; the nearest is " + Spelling.nearest(word, names);
      throw problem(key, complaint(key, "one of " + String.join(", ", names)) + nearest);
    }
    return found.get();
  }

  /** One of {@code allowed}, to the letter. There must be some. */
  public String oneOf(String key, List<String> allowed) {
    String value = text(key);
    if (!allowed.contains(value)) {
      String nearest = "; the nearest is " + Spelling.nearest(value, allowed);
      throw problem(key, "must be one of " + String.join(", ", allowed) + nearest);
    }
    return value;
  }

  public double number(String key, double least, double most) {
    return decimal(key)
        .map(BigDecimal::doubleValue)
        .filter(number -> number >= least && number <= most)
        .orElseThrow(() -> mustBe(key, "a number from " + plain(least) + " to " + plain(most)));
  }

  public OptionalDouble optionalNumber(String key, double least, double most) {
    return has(key) ? OptionalDouble.of(number(key, least, most)) : OptionalDouble.empty();
  }

  public long wholeNumber(String key, long least, long most) {
    return decimal(key)
        .filter(number -> number.compareTo(BigDecimal.valueOf(least)) >= 0)
        .filter(number -> number.compareTo(BigDecimal.valueOf(most)) <= 0)
        .filter(number -> number.stripTrailingZeros().scale() <= 0)
        .map(BigDecimal::longValue)
        .orElseThrow(() -> mustBe(key, "a whole number from " + least + " to " + most));
  }

  public int integer(String key, int least, int most) {
    return (int) wholeNumber(key, least, most);
  }

  /** Empty where the value is {@code word}, such as {@code auto}. */
  public OptionalInt integerOr(String word, String key, int least, int most) {
    return is(key, word)
        ? OptionalInt.empty()
        : OptionalInt.of(alsoAllowing(word).integer(key, least, most));
  }

  public Duration duration(String key) {
    Duration duration = durationOrZero(key);
    if (duration.isZero()) {
      throw mustBe(key, "longer than zero");
    }
    return duration;
  }

  /** A bare number is refused: HOCON would take {@code every = 5} as milliseconds. */
  public Duration durationOrZero(String key) {
    String text = spelling(key).replaceFirst("[µμ]s$", "us").replaceFirst("min$", "m");
    String expected =
        "a time with its unit (us, ms, s, m, h or d), such as 10ms, of at most ten years";
    try {
      Duration duration = ConfigValueFactory.fromAnyRef(text).atKey("time").getDuration("time");
      boolean lacksUnit = decimal(key).filter(number -> number.signum() != 0).isPresent();
      if (lacksUnit || duration.isNegative() || duration.compareTo(LONGEST) > 0) {
        throw mustBe(key, expected);
      }
      return duration;
    } catch (ConfigException e) {
      throw mustBe(key, expected);
    }
  }

  /** An error that reads "FILE, line N: KEY {@code complaint}". */
  public BadInputException problem(String key, String complaint) {
    return new BadInputException(remark(key, complaint) + ".");
  }

  /** "FILE, line N: KEY {@code words}". */
  public String remark(String key, String words) {
    ConfigOrigin origin = has(key) ? config.getValue(key).origin() : config.origin();
    return ConfigFile.place(origin) + fullKey.apply(key) + " " + words;
  }

  public static BadInputException unknown(String key, ConfigValue value, List<String> known) {
    return BadInputException.formatted(
        "%s%s is not a setting; the nearest is %s.",
        ConfigFile.place(value.origin()), key, Spelling.nearest(key, known));
  }

  private BadInputException mustBe(String key, String expected) {
    return problem(key, complaint(key, expected));
  }

  private String complaint(String key, String expected) {
    String allowed = otherWords.isEmpty() ? expected : otherWords + " or " + expected;
    return "must be " + allowed + ", but is \"" + StringUtils.abbreviate(spelling(key), 60) + "\"";
  }

  private ConfigValue value(String key) {
    if (!has(key)) {
      throw problem(key, "needs a value");
    }
    return config.getValue(key);
  }

  private String spelling(String key) {
    ConfigValue value = value(key);
    return value instanceof ConfigObject || value instanceof ConfigList
        ? value.render(ConfigRenderOptions.concise())
        : config.getString(key).strip();
  }

  private Optional<BigDecimal> decimal(String key) {
    try {
      return Optional.of(new BigDecimal(spelling(key).replace('−', '-')));
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  private static String plain(double number) {
    BigDecimal decimal = BigDecimal.valueOf(number).stripTrailingZeros();
    return Math.abs(decimal.scale()) > 6
        ? decimal.toString().toLowerCase(Locale.ROOT)
        : decimal.toPlainString();
  }
}
