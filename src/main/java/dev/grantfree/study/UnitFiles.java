package dev.grantfree.study;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.CodeDigest;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.io.config.ConfigFile;
import dev.grantfree.io.config.SettingValues;
import dev.grantfree.io.matrix.MatrixSource;
import dev.grantfree.receiver.external.InputIdentity;
import dev.grantfree.receiver.external.OwnSettings;
import dev.grantfree.receiver.external.Script;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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
  private static final String ALGORITHM = "receiver.algorithm";
  private static final String CHANNEL = "cell.channel";
  private static final String CHANNEL_FILE = "cell.channel-file";

  /**
   * A key's first line, and the settings after it that are not at their defaults, with files where
   * the manifest has them.
   */
  private record Identity(String name, SortedMap<String, String> settings) {}

  private final Path folder;
  private final Manifest manifest;
  private final Map<String, String> defaults;
  private final Map<Identity, Path> files = new ConcurrentHashMap<>();
  private final Map<Identity, String> buildsOfFound = new ConcurrentHashMap<>();

  private final Map<String, String> moves;
  private final Map<String, Optional<InputIdentity>> inputs = new ConcurrentHashMap<>();
  private final Set<Identity> justStored = ConcurrentHashMap.newKeySet();

  /** {@code moves} is from {@link MovedFiles#between}. */
  UnitFiles(Manifest manifest, Map<String, String> defaults, Map<String, String> moves) {
    this.moves = moves;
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
    Identity identity = identify(unit.key(), moves);
    // A study looks for all its units first, and so fixes its inputs' identities at its start.
    Config settings = settingsOf(unit.key());
    Optional<InputIdentity> detector = detectorOf(settings);
    Optional<InputIdentity> channel = channelOf(settings);
    try {
      JsonNode stored = JSON.readTree(fileOf(identity, unit).toFile());
      boolean sameCode =
          justStored.contains(identity)
              || (detector
                      .map(own -> own.made(stored))
                      .orElse(stored.path("detector").asText().isEmpty())
                  && channel.map(own -> own.made(stored.path("channel"))).orElse(true));
      if (!sameCode || !stored.path("settings").asText().equals(manifest.digest())) {
        return Optional.empty();
      }
      buildsOfFound.put(identity, stored.path("build").asText(manifest.oldBuild()));
      return Optional.ofNullable(JSON.treeToValue(stored.get("result"), unit.resultType()));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  <R> void store(WorkUnit<R> unit, R result) {
    Identity identity = identify(unit.key(), moves);
    ObjectNode stored = JSON.createObjectNode();
    stored.put("format", Manifest.FORMAT).put("unit", unit.key());
    stored.put("settings", manifest.digest()).put("build", THIS_BUILD);
    stored.put("detector", "").putPOJO("moves", moves).putPOJO("result", result);
    Config settings = settingsOf(unit.key());
    detectorOf(settings).ifPresent(own -> own.sign(stored));
    channelOf(settings).ifPresent(own -> own.sign(stored.putObject("channel")));
    OutputFiles.write(fileOf(identity, unit), out -> out.write(JSON.writeValueAsBytes(stored)));
    justStored.add(identity);
  }

  /** Whether other code than the present made some units, as {@link #describeBuilds} says. */
  public boolean foundOtherBuilds() {
    return !edits().isEmpty() || !buildsOfFound.values().stream().allMatch(THIS_BUILD::equals);
  }

  /** Which builds made the units that were found, and any edit of an input since the start. */
  public String describeBuilds() {
    return builds() + edits();
  }

  private String edits() {
    String names =
        inputs.values().stream()
            .flatMap(Optional::stream)
            .flatMap(code -> code.edited().stream())
            .map(Path::toString)
            .distinct()
            .sorted()
            .collect(joining(", "));
    return names.isEmpty()
        ? ""
        : " Warning: "
            + names
            + " changed during the study, so its figures may mix old and new code. Start the"
            + " study again, which repeats the trials concerned.";
  }

  private String builds() {
    Map<String, Long> counts =
        buildsOfFound.values().stream().collect(groupingBy(b -> b, TreeMap::new, counting()));
    return counts.size() == 1
        ? "All trials were made by " + counts.keySet().iterator().next() + "."
        : counts.entrySet().stream()
            .map(count -> count.getValue() + " by " + count.getKey())
            .collect(joining(", ", "Trials were made by builds whose figures may differ: ", "."));
  }

  /** Empty but for a user's own detector. */
  private Optional<InputIdentity> detectorOf(Config settings) {
    return settings.hasPath(ALGORITHM)
        ? codeOf(settings, ALGORITHM, OwnSettings.OPTIONS)
        : Optional.empty();
  }

  /** Empty but for a user's own channel. */
  private Optional<InputIdentity> channelOf(Config settings) {
    if (settings.hasPath(CHANNEL_FILE)) {
      return inputs.computeIfAbsent(
          settings.getString(CHANNEL_FILE),
          name -> Optional.of(InputIdentity.ofData(MatrixSource.parse(name).file())));
    }
    return settings.hasPath(CHANNEL) && Script.isNamedBy(settings.getString(CHANNEL))
        ? codeOf(settings, CHANNEL, "cell.channel-options")
        : Optional.empty();
  }

  private Optional<InputIdentity> codeOf(Config settings, String key, String optionsKey) {
    Optional<InputIdentity> code =
        inputs.computeIfAbsent(settings.getString(key), InputIdentity::ofCode);
    List<String> options = OwnSettings.texts(settings.withOnlyPath(optionsKey).root().unwrapped());
    code.ifPresent(own -> own.addNamedFiles(options));
    return code;
  }

  private Path fileOf(Identity identity, WorkUnit<?> unit) {
    String name = DigestUtils.sha256Hex(unit.key()).substring(0, NAME_LENGTH);
    return files.getOrDefault(identity, folder.resolve(name + ".json"));
  }

  private Optional<Identity> identify(File file) {
    try {
      JsonNode stored = JSON.readTree(file);
      Map<String, String> movesThen = new HashMap<>();
      stored
          .path("moves")
          .properties()
          .forEach(e -> movesThen.put(e.getKey(), e.getValue().asText()));
      return Optional.of(identify(stored.path("unit").asText(), movesThen));
    } catch (IOException | BadInputException | ConfigException damaged) {
      return Optional.empty();
    }
  }

  private static Config settingsOf(String key) {
    return ConfigFile.parse(StringUtils.substringAfter(key, '\n'), "a unit");
  }

  private Identity identify(String key, Map<String, String> movesOfKey) {
    SortedMap<String, String> settings =
        MovedFiles.asStored(SettingValues.spelt(settingsOf(key)), movesOfKey);
    settings.entrySet().removeIf(defaults.entrySet()::contains);
    return new Identity(StringUtils.substringBefore(key, '\n'), settings);
  }
}
