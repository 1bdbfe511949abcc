package dev.grantfree.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.Section;
import dev.grantfree.link.Detectors;
import dev.grantfree.measure.Measure;
import dev.grantfree.measure.Measures;
import dev.grantfree.receiver.DetectorFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;

/** The content of {@code reference.conf}, which also says what keys there are. */
public final class Defaults {

  private static final Config OF_THE_FILE =
      ConfigFactory.parseResources(
          Defaults.class,
          "reference.conf",
          ConfigParseOptions.defaults()
              .setOriginDescription(ConfigFile.DEFAULTS)
              .setAllowMissing(false));

  /** The paper's letters, which the dashboard and the summary show too. */
  private static final Map<String, String> LETTERS =
      Map.of(
          "n",
          "cell.devices",
          "m",
          "cell.pilot-length",
          "P",
          "receiver.period",
          "l",
          "receiver.sketch-size",
          "T",
          "receiver.layers");

  private Defaults() {}

  /** The defaults, with those that measures and detectors on the lists bring themselves. */
  public static Config all() {
    Config all = OF_THE_FILE;
    for (DetectorFactory detector : Detectors.ALL.all()) {
      if (!detector.defaults().isEmpty()) {
        // The blank lines put its settings after those of the file.
        all =
            all.withFallback(
                ConfigFile.parse("\n".repeat(1000) + detector.defaults(), ConfigFile.DEFAULTS));
      }
    }
    ConfigValue unset =
        ConfigValueFactory.fromAnyRef(null)
            .withOrigin(
                OF_THE_FILE
                    .origin()
                    .withLineNumber(Integer.MAX_VALUE)
                    .withComments(List.of("the worst value of this measure that is allowed")));
    for (Measure measure : Measures.ofRuns()) {
      String key = "expect." + measure.expectKey();
      all = all.hasPathOrNull(key) ? all : all.withValue(key, unset);
    }
    return all;
  }

  /** {@code given}, with the defaults for all that it leaves out. */
  static Section under(Config given) {
    return Section.of(given.withFallback(all()));
  }

  static void refuseUnknown(Config given) {
    if (given.hasPath("study")) {
      throw Section.of(given)
          .problem("study", "makes this a study file, which is for \"grantfree study\"");
    }
    ConfigObject known = all().root();
    Section root = Section.of(given);
    for (String name : TrafficClasses.names(root)) {
      known =
          known
              .toConfig()
              .withValue(TrafficClasses.KEY + "." + name, TrafficClasses.knownKeys())
              .root();
    }
    refuseUnknown(given.root(), known, "", known);
  }

  private static void refuseUnknown(
      ConfigObject given, ConfigObject known, String prefix, ConfigObject all) {
    for (String name : new TreeSet<>(given.keySet())) {
      ConfigValue value = Objects.requireNonNull(given.get(name));
      if (!known.containsKey(name)) {
        throw unknown(prefix + ConfigUtil.joinPath(name), value, all);
      }
      // An empty block of defaults takes any key.
      if (known.get(name) instanceof ConfigObject knownBlock && !knownBlock.isEmpty()) {
        String inner = prefix + name + ".";
        if (!(value instanceof ConfigObject block)) {
          throw new BadInputException(
              ConfigFile.place(value.origin())
                  + prefix
                  + name
                  + " must be a block of settings; name one of them, such as "
                  + keys(knownBlock, inner).get(0)
                  + ".");
        }
        refuseUnknown(block, knownBlock, inner, all);
      }
    }
  }

  /**
   * Names the whole key, so that {@code reciever.budget} is answered with {@code receiver.budget}.
   */
  private static BadInputException unknown(String key, ConfigValue value, ConfigObject all) {
    if (value instanceof ConfigObject block && !block.isEmpty()) {
      Map.Entry<String, ConfigValue> first =
          Collections.min(block.entrySet(), Map.Entry.comparingByKey());
      return unknown(key + "." + first.getKey(), first.getValue(), all);
    }
    String meant = LETTERS.get(key.substring(key.lastIndexOf('.') + 1));
    return Section.unknown(key, value, meant == null ? keys(all, "") : List.of(meant));
  }

  private static List<String> keys(ConfigObject block, String prefix) {
    List<String> keys = new ArrayList<>();
    for (Map.Entry<String, ConfigValue> entry : ConfigFile.inOrder(block)) {
      if (entry.getValue() instanceof ConfigObject inner && !inner.isEmpty()) {
        keys.addAll(keys(inner, prefix + entry.getKey() + "."));
      } else {
        keys.add(prefix + entry.getKey());
      }
    }
    return keys;
  }
}
