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
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.TextFiles;
import java.io.File;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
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
    return read(file, 0);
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
    return parse(text, source, new Includer(Path.of(""), 0));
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

  private static Config read(Path file, int depth) {
    if (depth > MAX_INCLUDE_DEPTH) {
      throw new BadInputException(
          file + ": includes go more than " + MAX_INCLUDE_DEPTH + " deep; does it include itself?");
    }
    return parse(TextFiles.read(file), file.toString(), new Includer(file, depth));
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
  private record Includer(Path from, int depth)
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL {
    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      Path file = from.resolveSibling(name);
      Path withExtension = from.resolveSibling(name + ".conf");
      return read(
              !Files.exists(file) && Files.exists(withExtension) ? withExtension : file, depth + 1)
          .root();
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
