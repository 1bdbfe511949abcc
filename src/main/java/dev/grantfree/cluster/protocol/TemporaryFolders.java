package dev.grantfree.cluster.protocol;

import dev.grantfree.io.FileErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Temporary folders that only this user can read. */
public final class TemporaryFolders {
  private TemporaryFolders() {}

  public static Path newFolder(String prefix) {
    try {
      return Files.createTempDirectory(prefix).toAbsolutePath().normalize();
    } catch (IOException e) {
      throw FileErrors.writing(Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }
}
