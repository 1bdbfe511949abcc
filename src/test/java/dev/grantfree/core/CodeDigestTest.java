package dev.grantfree.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodeDigestTest {
  @TempDir Path folder;

  @Test
  void itFollowsTheClassesInAndBelowItsPackagesAndNoOthers() throws IOException {
    write(folder, "a/b/inner/One.class", "one");
    String first = digest(folder);
    write(folder, "a/c/Other.class", "other");
    assertThat(digest(folder)).isEqualTo(first);
    write(folder, "a/b/inner/One.class", "changed");
    assertThat(digest(folder)).isNotEqualTo(first);
  }

  @Test
  void aJarHasTheDigestOfItsFolder() throws IOException {
    Path jar = folder.resolve("code.jar");
    try (FileSystem inside = FileSystems.newFileSystem(jar, Map.of("create", "true"))) {
      write(inside.getPath("/"), "a/b/One.class", "one");
    }
    write(folder, "a/b/One.class", "one");
    assertThat(digest(jar)).isEqualTo(digest(folder));
  }

  @Test
  void classesInAJarWithinAJarHaveNone() throws IOException {
    assertThat(CodeDigest.at(URI.create("jar:file:/app.jar!/lib/code.jar").toURL(), "a")).isEmpty();
  }

  private static void write(Path root, String name, String content) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), content);
  }

  private static String digest(Path source) throws IOException {
    return CodeDigest.at(source.toUri().toURL(), "a.b").orElseThrow();
  }
}
