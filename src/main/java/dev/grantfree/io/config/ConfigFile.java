package dev.grantfree.io.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValue;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.TextFiles;
import java.io.File;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads HOCON in any common encoding, keeping each value's file and line for messages. */
public final class ConfigFile {
  /** The origin of values that no user has written. */
  public static final String DEFAULTS = "the defaults";

  static final String COMMAND_LINE = "--set";

  private static final int MAX_INCLUDE_DEPTH = 16;

  private ConfigFile() {}

  /** The file's settings, with substitutions left for {@link #resolve}. */
  public static Config read(Path file) {
    return read(file, UnaryOperator.identity());
  }

  /** The same, after {@code edit} has changed the text of the file and of each that it includes. */
  public static Config read(Path file, UnaryOperator<String> edit) {
    return new Includer(file, 0, edit).read();
  }

  /** Fills in substitutions, such as {@code ${cell.devices}} or {@code ${HOME}}. */
  public static Config resolve(Config settings) {
    try {
      return settings.resolve();
    } catch (ConfigException e) {
      throw refusal(e);
    }
  }

  public static Config parse(String text, String source) {
    return parse(text, source, new Includer(Path.of(""), 0, UnaryOperator.identity()));
  }

  /** A block's entries, in the order of their lines. */
  public static List<Map.Entry<String, ConfigValue>> inOrder(ConfigObject block) {
    return block.entrySet().stream()
        .sorted(Comparator.comparingInt(entry -> entry.getValue().origin().lineNumber()))
        .toList();
  }

  /** The file, or other source, that a value came from. */
  static String source(ConfigOrigin origin) {
    return origin.withLineNumber(-1).description();
  }

  /** The start of a message about a value: its file and line, if it has them. */
  public static String place(@Nullable ConfigOrigin origin) {
    if (origin == null || origin.lineNumber() < 0) {
      return "";
    }
    String source = source(origin);
    if (source.startsWith(DEFAULTS) || source.startsWith("merge of")) {
      return "";
    }
    return source.equals(COMMAND_LINE)
        ? source + ": "
        : source + ", line " + origin.lineNumber() + ": ";
  }

  private static Config parse(String text, String source, Includer includer) {
    ConfigParseOptions options =
        ConfigParseOptions.defaults()
            .setSyntax(ConfigSyntax.CONF)
            .setOriginDescription(source)
            .setIncluder(includer);
    try {
      return ConfigFactory.parseString(text, options);
    } catch (ConfigException e) {
      throw refusal(e);
    } catch (StackOverflowError e) {
      throw new BadInputException(source + ": the settings are nested too deeply.", e);
    }
  }

  private static BadInputException refusal(ConfigException e) {
    String cause = String.valueOf(e.getMessage());
    if (e.origin() != null) {
      cause = cause.replace(e.origin().description() + ": ", "");
    }
    if (cause.contains("close parentheses") && cause.endsWith("end of file")) {
      // The library says this of a missing brace too.
      cause = "the text ends with a { or ( still open.";
    }
    String hint =
        cause.contains("backslash") || cause.contains("'\\'")
            ? " In a path, write / between folders."
            : "";
    return new BadInputException(place(e.origin()) + cause + hint, e);
  }

  /** Includes files beside the including one. A scenario never makes the program fetch a URL. */
  private record Includer(Path from, int depth, UnaryOperator<String> edit)
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL {
    Config read() {
      if (depth > MAX_INCLUDE_DEPTH) {
        throw BadInputException.formatted(
            "%s: includes go more than %s deep; does it include itself?", from, MAX_INCLUDE_DEPTH);
      }
      return parse(edit.apply(TextFiles.read(from)), from.toString(), this);
    }

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      Path file = from.resolveSibling(name);
      Path withExtension = from.resolveSibling(name + ".conf");
      Path found = !Files.exists(file) && Files.exists(withExtension) ? withExtension : file;
      return new Includer(found, depth + 1, edit).read().root();
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File file) {
      return include(context, file.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
      throw new BadInputException(from + ": only files can be included, not " + url + ".");
    }
  }
}
