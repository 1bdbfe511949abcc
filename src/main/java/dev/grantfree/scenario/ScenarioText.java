package dev.grantfree.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dev.grantfree.io.config.ConfigFile;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes settings as HOCON, in the order of {@code reference.conf}. */
final class ScenarioText {
  private static final Pattern BARE_WORD =
      Pattern.compile("(?!null|true|false|include)[a-z][a-z-]*|\\d+(\\.\\d+)?[a-df-z][a-z]*");

  /** Text that may look like a number: a log's column "007" is not its column "7". */
  private static final List<String> NAMES =
      List.of(
          "traffic.trace.time",
          "traffic.trace.device",
          "traffic.trace.time-pattern",
          "receiver.script.interpreter",
          "dashboard.host");

  private ScenarioText() {}

  static String render(Config given) {
    StringBuilder text = new StringBuilder();
    Config defaults = Defaults.all();
    block(keepingNames(given).withFallback(defaults).root(), defaults.root(), "", text);
    return text.toString();
  }

  /** Other numbers keep their one plain spelling, since this text identifies a stored trial. */
  private static Config keepingNames(Config given) {
    Config kept = given;
    for (String key : NAMES) {
      if (given.hasPath(key) && !given.getString(key).equals(given.getAnyRef(key).toString())) {
        kept = kept.withValue(key, ConfigValueFactory.fromAnyRef(given.getString(key)));
      }
    }
    return kept;
  }

  private static void block(
      ConfigObject values, ConfigObject defaults, String indent, StringBuilder text) {
    for (Map.Entry<String, ConfigValue> entry : ConfigFile.inOrder(defaults)) {
      ConfigValue value = Objects.requireNonNull(values.get(entry.getKey()));
      text.append(indent).append(entry.getKey());
      if (value instanceof ConfigObject inner
          && entry.getValue() instanceof ConfigObject innerDefaults
          && !innerDefaults.isEmpty()) {
        text.append(" {\n");
        block(inner, innerDefaults, indent + "  ", text);
        text.append(indent).append("}\n");
      } else {
        text.append(" = ").append(inline(value)).append('\n');
      }
    }
  }

  private static String inline(ConfigValue value) {
    if (value instanceof ConfigList list) {
      return list.stream().map(ScenarioText::inline).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof ConfigObject block) {
      return new TreeMap<>(block)
          .entrySet().stream()
              .map(entry -> key(entry.getKey()) + " = " + inline(entry.getValue()))
              .collect(Collectors.joining(", ", "{ ", " }"));
    }
    return value.unwrapped() instanceof String word && BARE_WORD.matcher(word).matches()
        ? word
        : value.render(ConfigRenderOptions.concise());
  }

  private static String key(String name) {
    // Bare, this word starts an include statement.
    return name.equals("include") ? ConfigUtil.quoteString(name) : ConfigUtil.joinPath(name);
  }
}
