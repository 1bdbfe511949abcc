package dev.grantfree.study;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.typesafe.config.ConfigException;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.CodeDigest;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.SettingValues;
import dev.grantfree.receiver.external.OwnDetectors;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * A folder's {@code units/}, with a file for each finished unit. A file is found by what its key
 * means to this build, and not by the key's text, which changes whenever a setting is added.
 */
public final class UnitFiles {
  private static final String THIS_BUILD =
      "grantfree "
          + CodeDigest.VERSION
          + CodeDigest.of("dev.grantfree").map(code -> " (code " + code + ")").orElse("");

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int NAME_LENGTH = 24;

  /** A key's first line, and the settings after it that are not at their defaults. */
  private record Identity(String name, SortedMap<String, String> settings) {
    /** Empty but for a user's own detector. */
    String detectorCode() {
      String algorithm = settings.get("receiver.algorithm");
      return Optional.ofNullable(algorithm).flatMap(OwnDetectors::digest).orElse("");
    }
  }

  private final Path folder;
  private final Manifest manifest;
  private final Map<String, String> defaults;
  private final Map<Identity, Path> files = new ConcurrentHashMap<>();
  private final Map<Identity, String> buildsOfFound = new ConcurrentHashMap<>();

  UnitFiles(Manifest manifest, Map<String, String> defaults) {
    this.folder = manifest.folder().resolve("units");
    this.manifest = manifest;
    this.defaults = defaults;
    File[] stored = folder.toFile().listFiles((parent, name) -> name.endsWith(".json"));
    for (File file : Objects.requireNonNullElse(stored, new File[0])) {
      identify(file).ifPresent(identity -> files.put(identity, file.toPath()));
    }
  }

  /** Empty also if the unit's file is damaged, as after a power cut: it is then done again. */
  <R> Optional<R> find(WorkUnit<R> unit) {
    Identity identity = identify(unit.key());
    try {
      JsonNode stored = JSON.readTree(fileOf(identity, unit).toFile());
      if (!stored.path("settings").asText().equals(manifest.digest())
          || !stored.path("detector").asText().equals(identity.detectorCode())) {
        return Optional.empty();
      }
      buildsOfFound.put(identity, stored.path("build").asText(manifest.oldBuild()));
      return Optional.ofNullable(JSON.treeToValue(stored.get("result"), unit.resultType()));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  <R> void store(WorkUnit<R> unit, R result) {
    Identity identity = identify(unit.key());
    ObjectNode stored = JSON.createObjectNode();
    stored.put("format", Manifest.FORMAT).put("unit", unit.key());
    stored.put("settings", manifest.digest()).put("build", THIS_BUILD);
    stored.put("detector", identity.detectorCode()).putPOJO("result", result);
    OutputFiles.write(fileOf(identity, unit), out -> out.write(JSON.writeValueAsBytes(stored)));
  }

  public boolean foundOtherBuilds() {
    return !buildsOfFound.values().stream().allMatch(THIS_BUILD::equals);
  }

  /** Which builds made the units that were found, as a sentence. */
  public String describeBuilds() {
    Map<String, Long> counts =
        buildsOfFound.values().stream().collect(groupingBy(b -> b, TreeMap::new, counting()));
    return counts.size() == 1
        ? "All trials were made by " + counts.keySet().iterator().next() + "."
        : counts.entrySet().stream()
            .map(count -> count.getValue() + " by " + count.getKey())
            .collect(joining(", ", "Trials were made by builds whose figures may differ: ", "."));
  }

  private Path fileOf(Identity identity, WorkUnit<?> unit) {
    String name = DigestUtils.sha256Hex(unit.key()).substring(0, NAME_LENGTH);
    return files.getOrDefault(identity, folder.resolve(name + ".json"));
  }

  private Optional<Identity> identify(File file) {
    try {
      return Optional.of(identify(JSON.readTree(file).path("unit").asText()));
    } catch (IOException | BadInputException | ConfigException damaged) {
      return Optional.empty();
    }
  }

  private Identity identify(String key) {
    SortedMap<String, String> settings =
        SettingValues.spelt(ConfigFile.parse(StringUtils.substringAfter(key, '\n'), "a unit"));
    settings.entrySet().removeIf(defaults.entrySet()::contains);
    return new Identity(StringUtils.substringBefore(key, '\n'), settings);
  }
}
