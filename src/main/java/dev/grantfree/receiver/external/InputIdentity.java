package dev.grantfree.receiver.external;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.grantfree.core.CodeDigest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The identity of a user's detector or channel during one study: its code, and the files that it
 * reads. Each file counts as it was when the study first saw it, so a later edit shows.
 * Thread-safe.
 */
public final class InputIdentity {
  private static final String ABSENT = "absent";

  /** Those of the studies under way, which are told what their scripts read. */
  private static final Set<InputIdentity> IN_USE = Collections.newSetFromMap(new WeakHashMap<>());

  private final Optional<Script> script;
  private final Path folder;
  private final String digest;
  private final Set<List<String>> optionsSeen = new HashSet<>();
  private final Map<Path, String> firstDigests = new HashMap<>();
  private final Set<Path> inputs = new TreeSet<>();
  private final Set<Path> outputs = new HashSet<>();
  private final Set<Path> edited = new TreeSet<>();

  private InputIdentity(Optional<Script> script, Path folder, String digest) {
    this.script = script;
    this.folder = folder;
    this.digest = digest;
  }

  /** Of a script or a class; empty for one of grantfree's own detectors. */
  public static Optional<InputIdentity> ofCode(String name) {
    if (!Script.isNamedBy(name)) {
      return CodeDigest.ofClass(name)
          .map(code -> new InputIdentity(Optional.empty(), Path.of("").toAbsolutePath(), code));
    }
    Script script = new Script(Path.of(name));
    InputIdentity code = new InputIdentity(Optional.of(script), script.folder(), script.digest());
    synchronized (IN_USE) {
      IN_USE.add(code);
    }
    return Optional.of(code);
  }

  /** Of a file that holds only data. */
  public static InputIdentity ofData(Path file) {
    InputIdentity data =
        new InputIdentity(Optional.empty(), Objects.requireNonNull(file.getParent()), "data");
    data.addNamedFiles(List.of(file.toString()));
    return data;
  }

  /** Takes a host's report, as described at {@link ScriptMessage}. */
  static void noteFiles(Script script, JsonNode read, JsonNode written) {
    List<InputIdentity> all;
    synchronized (IN_USE) {
      all = List.copyOf(IN_USE);
    }
    all.stream()
        .filter(code -> code.script.equals(Optional.of(script)))
        .forEach(code -> code.note(read, written));
  }

  /** Counts the files that the code names, and those that these options' values name. */
  public synchronized void addNamedFiles(List<String> options) {
    if (optionsSeen.add(options)) {
      inputs.addAll(
          script
              .map(own -> NamedFiles.of(own, options))
              .orElseGet(() -> NamedFiles.of(folder, options)));
      inputs.removeAll(outputs);
      inputs.forEach(this::firstDigest);
    }
  }

  /** Adds the identity to a result that has just been made. After an edit, it will never match. */
  public synchronized void sign(ObjectNode result) {
    inputs.forEach(file -> compare(file, digestOf(file)));
    result.put("detector", edited.isEmpty() ? digest : "edited during the study");
    ObjectNode files = result.put("folder", folder.toString()).putObject("files");
    inputs.forEach(file -> files.put(file.toString(), firstDigest(file)));
  }

  /** Whether this code made a stored result. One from an earlier release lists no files. */
  public synchronized boolean made(JsonNode result) {
    String folderThen = result.path("folder").asText();
    return result.path("detector").asText().equals(digest)
        && result.path("files").properties().stream()
            .allMatch(
                file ->
                    firstDigest(moved(file.getKey(), folderThen)).equals(file.getValue().asText()));
  }

  /** The files that have changed since the study first saw them. */
  public synchronized List<Path> edited() {
    return List.copyOf(edited);
  }

  private synchronized void note(JsonNode read, JsonNode written) {
    written.forEach(file -> outputs.add(Path.of(file.asText())));
    for (Map.Entry<String, JsonNode> entry : read.properties()) {
      Path file = Path.of(entry.getKey());
      inputs.add(file);
      firstDigests.putIfAbsent(file, entry.getValue().asText());
      compare(file, entry.getValue().asText());
    }
    inputs.removeAll(outputs);
    edited.removeAll(outputs);
  }

  private void compare(Path file, String digestNow) {
    if (!firstDigest(file).equals(digestNow)) {
      edited.add(file);
    }
  }

  /** Where a file is now. One outside the script's folder may have moved with it, or stayed. */
  private Path moved(String file, String folderThen) {
    Path then = Path.of(file);
    Path base = Path.of(folderThen);
    if (!Objects.equals(then.getRoot(), base.getRoot())) {
      return then;
    }
    Path now = folder.resolve(base.relativize(then)).normalize();
    return then.startsWith(base) || Files.exists(now) ? now : then;
  }

  private String firstDigest(Path file) {
    return firstDigests.computeIfAbsent(file, InputIdentity::digestOf);
  }

  static String digestOf(Path file) {
    try {
      return new DigestUtils(DigestUtils.getSha256Digest()).digestAsHex(file.toFile());
    } catch (IOException unreadable) {
      return ABSENT;
    }
  }
}
