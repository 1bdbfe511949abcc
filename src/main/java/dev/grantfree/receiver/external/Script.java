package dev.grantfree.receiver.external;

import dev.grantfree.core.Matrix;
import dev.grantfree.io.FileErrors;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Prior;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/** A user's detector or channel in Python, or in the language of MATLAB and Octave. */
public record Script(Path file) {
  static final Set<String> SETTINGS = Set.of(OwnSettings.OPTIONS, OwnSettings.SCRIPT);

  static final Pattern WORD = Pattern.compile("[A-Za-z_]\\w*");

  /** Whether a {@code receiver.algorithm} or {@code cell.channel} names a script. */
  public static boolean isNamedBy(String name) {
    return name.endsWith(".py") || name.endsWith(".m");
  }

  public boolean isPython() {
    return name().endsWith(".py");
  }

  public String name() {
    return String.valueOf(file.getFileName());
  }

  Path folder() {
    return Objects.requireNonNull(file.toAbsolutePath().getParent());
  }

  DetectorFactory factory(OwnSettings settings) {
    return Baseline.of(
        name(),
        SETTINGS,
        List.of(1),
        (asked, belief, progress) -> {
          Matrix pilots = PreparedDetector.wholePilots(belief);
          ScriptDetector shared = new ScriptDetector(this, settings, belief, pilots);
          return new PreparedDetector(
              name(),
              () ->
                  belief.traffic().stateful()
                      ? new ScriptDetector(this, settings, belief, pilots)
                      : shared,
              belief,
              progress);
        },
        Prior.POINT_GAINS,
        Prior.ONE_DELAY,
        Prior.CHANNEL_MODES);
  }

  /** Why it cannot be run, if that shows without running it. */
  public Optional<String> fault() {
    if (!Files.isRegularFile(file)) {
      return Optional.of("is no file");
    }
    return isPython() || name().matches("[A-Za-z]\\w*\\.m")
        ? Optional.empty()
        : Optional.of("is no name for a function: that is a letter, then letters, digits or _");
  }

  /**
   * Of the script, and of the files of its language beside it that it names, and so on. Stored
   * trials hold this digest, so it must not change; {@link InputIdentity} follows all other files.
   */
  String digest() {
    MessageDigest digest = DigestUtils.getSha256Digest();
    String extension = isPython() ? ".py" : ".m";
    List<Path> files = new ArrayList<>(List.of(file));
    for (int i = 0; i < files.size(); i++) {
      try {
        byte[] content = Files.readAllBytes(files.get(i));
        digest.update(content);
        WORD.matcher(new String(content, StandardCharsets.ISO_8859_1))
            .results()
            .map(word -> file.resolveSibling(word.group() + extension))
            .distinct()
            .filter(other -> !files.contains(other) && Files.isRegularFile(other))
            .forEachOrdered(files::add);
      } catch (IOException e) {
        throw FileErrors.reading(files.get(i), e);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
