package dev.grantfree.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * What release 0.1.0 offered and wrote. Its files are never written anew: an addition passes this
 * package's tests, and a failure means that something of a user's would break.
 */
final class Release {
  private static final Path FILES = Path.of("src/test/resources/dev/grantfree/release");

  private Release() {}

  static Path file(String name) {
    return FILES.resolve(name);
  }

  static List<String> lines(String name) throws IOException {
    return Files.readAllLines(file(name));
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
