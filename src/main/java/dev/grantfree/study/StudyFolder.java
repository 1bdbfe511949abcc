package dev.grantfree.study;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.FileErrors;
import dev.grantfree.io.OutputFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A study's output folder, which any later build can take up again. Files appear whole, so a kill
 * loses only the units that were running.
 */
public final class StudyFolder implements AutoCloseable {
  private final Path path;
  private final UnitFiles units;
  private final FileChannel lock;

  private StudyFolder(Path path, UnitFiles units, FileChannel lock) {
    this.path = path;
    this.units = units;
    this.lock = lock;
  }

  /** Makes the folder, or takes it up again if it was made with the same settings. */
  public static StudyFolder open(Path path, Map<String, String> settings) {
    OutputFiles.checkWritable(path.resolve(Manifest.FILE));
    try {
      Files.createDirectories(path);
      if (!Files.exists(path.resolve(Manifest.FILE))) {
        refuseOtherContent(path);
        Manifest.write(path, settings);
      }
      Manifest manifest = Manifest.read(path);
      FolderDefaults.writeIfMissing(manifest);
      Map<String, String> defaults = FolderDefaults.of(path).all();
      Map<String, String> moves = MovedFiles.between(settings, manifest.settings());
      manifest.requireSame(MovedFiles.asStored(settings, moves), defaults);
      return new StudyFolder(path, new UnitFiles(manifest, defaults, moves), lock(path));
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  public UnitFiles units() {
    return units;
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  private static void refuseOtherContent(Path path) throws IOException {
    try (Stream<Path> entries = Files.list(path)) {
      if (entries.anyMatch(entry -> !String.valueOf(entry.getFileName()).startsWith("."))) {
        throw new BadInputException(
            path + " holds files that are not a study's; name another folder with --out");
      }
    }
  }

  /** The system frees the lock when the process ends, however it ends. */
  private static FileChannel lock(Path path) throws IOException {
    FileChannel channel =
        FileChannel.open(
            path.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!acquired(channel)) {
      channel.close();
      throw new BadInputException(path + " is in use by a study that is still running");
    }
    return channel;
  }

  private static boolean acquired(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      // Some network disks have no locks. Two starts there only repeat each other's work.
      return true;
    }
  }
}
