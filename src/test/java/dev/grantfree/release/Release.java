package dev.grantfree.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What each release offered and wrote, in a folder named by its commit. Those files are never
 * written anew: an addition passes this package's tests, and a failure means that something of a
 * user's would break. Both of these releases call themselves 0.1.0.
 */
enum Release {
  FIRST("450aaf5"),
  SECOND("35d9b1a");

  private final String commit;

  Release(String commit) {
    this.commit = commit;
  }

  Path file(String name) {
    return Path.of("src/test/resources/dev/grantfree/release", commit, name);
  }

  List<String> lines(String name) throws IOException {
    return Files.readAllLines(file(name));
  }

  /** Each key of a scenario file with its value. Unlike Config's entries, these include nulls. */
  static Map<String, ConfigValue> settings(Path scenario) {
    Map<String, ConfigValue> settings = new TreeMap<>();
    addSettings("", ConfigFactory.parseFile(scenario.toFile()).root(), settings);
    return settings;
  }

  private static void addSettings(
      String prefix, ConfigObject block, Map<String, ConfigValue> settings) {
    block.forEach(
        (key, value) -> {
          if (value instanceof ConfigObject inner) {
            addSettings(prefix + key + ".", inner, settings);
          } else {
            settings.put(prefix + key, value);
          }
        });
  }

  static JsonNode json(Path file) throws IOException {
    return new ObjectMapper().readTree(file.toFile());
  }

  /** Each field's path and type, in order. A list's first entry stands for all. */
  static List<String> fields(Path jsonFile) throws IOException {
    List<String> fields = new ArrayList<>();
    addFields("", json(jsonFile), fields);
    return fields;
  }

  private static void addFields(String path, JsonNode node, List<String> fields) {
    fields.add(path + " " + (node.isIntegralNumber() ? "INTEGER" : node.getNodeType()));
    if (node.isArray() && !node.isEmpty()) {
      addFields(path + "[]", node.get(0), fields);
    }
    node.properties().forEach(e -> addFields(path + "." + e.getKey(), e.getValue(), fields));
  }
}
