package dev.grantfree.core;

import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Names grantfree's code by its classes. A version would not do, as two checkouts share one. */
public final class CodeDigest {
  private static final int DIGITS = 12;

  private CodeDigest() {}

  /**
   * Of all classes in and below {@code packages}. Empty unless they lie in a plain folder or jar,
   * as they may not in a program that embeds the library.
   */
  public static Optional<String> of(String... packages) {
    return Optional.ofNullable(CodeDigest.class.getProtectionDomain().getCodeSource())
        .map(CodeSource::getLocation)
        .flatMap(location -> at(location, packages));
  }

  static Optional<String> at(URL location, String... packages) {
    if (!location.getProtocol().equals("file")) {
      return Optional.empty();
    }
    try {
      Path source = Path.of(location.toURI());
      if (Files.isDirectory(source)) {
        return Optional.of(under(source, packages));
      }
      try (FileSystem jar = FileSystems.newFileSystem(source)) {
        return Optional.of(under(jar.getPath("/"), packages));
      }
    } catch (IOException | URISyntaxException unreadable) {
      return Optional.empty();
    }
  }

  private static String under(Path root, String... packages) throws IOException {
    List<String> digests = new ArrayList<>();
    for (String name : packages) {
      try (Stream<Path> files = Files.walk(root.resolve(name.replace('.', '/')))) {
        for (Path file : files.filter(file -> file.toString().endsWith(".class")).toList()) {
          digests.add(DigestUtils.sha256Hex(Files.readAllBytes(file)));
        }
      }
    }
    Collections.sort(digests);
    return DigestUtils.sha256Hex(String.join("", digests)).substring(0, DIGITS);
  }
}
