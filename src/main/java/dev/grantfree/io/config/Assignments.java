package dev.grantfree.io.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigUtil;
import dev.grantfree.core.BadInputException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code KEY=VALUE} pairs of {@code --set}. */
public final class Assignments {
  private static final Pattern PAIR =
      Pattern.compile("\\s*([\\w-]+(?:\\.[\\w-]+){0,15})\\s*=(.*)", Pattern.DOTALL);

  /** Anything else is taken literally, so that paths and field names need no quotes. */
  private static final Pattern HOCON_VALUE =
      Pattern.compile(
          "\\[.*]|\\{.*}|\".*\"|null|true|false|-?\\d+(\\.\\d+)?([eE]-?\\d+)?", Pattern.DOTALL);

  private Assignments() {}

  /** A later pair wins over an earlier one. */
  public static Config parse(List<String> pairs) {
    Config all = ConfigFactory.empty();
    for (String pair : pairs) {
      all = parse(pair).withFallback(all);
    }
    return all;
  }

  private static Config parse(String pair) {
    Matcher parts = PAIR.matcher(pair);
    if (!parts.matches()) {
      throw new BadInputException(
          "--set needs KEY=VALUE, such as receiver.budget=5ms, but got \"" + pair + "\".");
    }
    String value = parts.group(2).strip();
    String hocon = HOCON_VALUE.matcher(value).matches() ? value : ConfigUtil.quoteString(value);
    return ConfigFile.parse(parts.group(1) + " = " + hocon, ConfigFile.COMMAND_LINE);
  }
}
