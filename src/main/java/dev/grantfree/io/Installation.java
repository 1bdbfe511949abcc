package dev.grantfree.io;

import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The checkout or the unpacked archive that grantfree runs from, with its examples and manual. */
public record Installation(Path home) {

  /** Empty where the jar is used on its own, as a library. */
  public static Optional<Installation> find() {
    try {
      CodeSource code = Installation.class.getProtectionDomain().getCodeSource();
      return code == null ? Optional.empty() : above(Path.of(code.getLocation().toURI()));
    } catch (URISyntaxException
        | IllegalArgumentException
        | FileSystemNotFoundException notInAFile) {
      return Optional.empty();
    }
  }

  /** The code lies in an archive's lib/, or under a checkout's target/. */
  public static Optional<Installation> above(Path code) {
    return Stream.iterate(code, Objects::nonNull, Path::getParent)
        .map(Installation::new)
        .filter(place -> Files.isRegularFile(place.scenarios().resolve("default.conf")))
        .findFirst();
  }

  public Path scenarios() {
    return home.resolve("simulation");
  }

  public Path studies() {
    return scenarios().resolve("studies");
  }
}
