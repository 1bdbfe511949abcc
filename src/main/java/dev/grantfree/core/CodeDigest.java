package dev.grantfree.core;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.ClassUtils;

/**
 * Identifies code by a hash of its class files. A version would not do, as two checkouts share one.
 */
public final class CodeDigest {
  public static final String VERSION =
      ResourceBundle.getBundle("dev.grantfree.core.build").getString("version");
  private static final int DIGITS = 12;

  private static final ClassValue<String> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          return digest(UsedClasses.of(type).stream().map(DigestUtils::sha256Hex));
        }
      };

  private CodeDigest() {}

  /**
   * Of a user's class and those that it uses, wherever they lie. Empty if there is no such class.
   */
  public static Optional<String> ofClass(String name) {
    try {
      return Optional.of(OF_CLASS.get(ClassUtils.getClass(name, false)));
    } catch (ClassNotFoundException | NoClassDefFoundError notAClass) {
      // The second comes where file names ignore case, and "amp" finds a user's Amp.class.
      return Optional.empty();
    }
  }

  /**
   * Of all of grantfree's classes in and below {@code packages}. Empty unless they lie in a plain
   * folder or jar, as they may not in a program that embeds the library.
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
    return digest(digests.stream());
  }

  private static String digest(Stream<String> digests) {
    return DigestUtils.sha256Hex(digests.sorted().collect(joining())).substring(0, DIGITS);
  }
}
