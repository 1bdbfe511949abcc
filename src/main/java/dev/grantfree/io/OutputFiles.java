package dev.grantfree.io;

import dev.grantfree.core.BadInputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.apache.commons.io.FileUtils;

/**
 * Writes a file whole or not at all: a reader, a crash or a full disk never sees half of it, and
 * what was there before survives a failure. Missing folders are made. Failures are those of {@link
 * FileErrors#writing}.
 */
public final class OutputFiles {
  private OutputFiles() {}

  /** Produces a file's bytes. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Makes a new file at the path that it is given. */
  @FunctionalInterface
  public interface Draft {
    void create(Path file) throws IOException;
  }

  /** Writes UTF-8 text, replacing the file if it exists. */
  public static void write(Path file, String text) {
    write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Replaces the file if it exists. */
  public static void write(Path file, Content content) {
    refuseFolder(file);
    try {
      // Through a link, the file is replaced and the link stays.
      Path target = Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
      if (Files.exists(target) && !Files.isRegularFile(target)) {
        stream(target, content, StandardOpenOption.WRITE); // A pipe or a device.
      } else {
        replace(target, draft -> stream(draft, content, StandardOpenOption.CREATE_NEW));
      }
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** Refuses now, before long work, a file that could not be written later. */
  public static void checkWritable(Path file) {
    refuseFolder(file);
    Path existing = file.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.exists(file) && !Files.isDirectory(existing)) {
      throw new BadInputException("cannot write " + file + ": " + existing + " is not a folder");
    }
    if (!Files.isWritable(existing)) {
      throw new BadInputException("cannot write " + file + ": permission denied");
    }
  }

  /** Replaces a regular file by one that is not written from start to end. */
  public static void replace(Path target, Draft content) throws IOException {
    Path draft = target.resolveSibling("." + UUID.randomUUID() + ".part");
    Path folder = draft.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    try {
      content.create(draft);
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      FileUtils.deleteQuietly(draft.toFile());
    }
  }

  private static void stream(Path file, Content content, StandardOpenOption mode)
      throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file, mode), 1 << 16)) {
      content.writeTo(out);
    }
  }

  private static void refuseFolder(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException("cannot write " + file + ": it is a folder");
    }
  }
}
