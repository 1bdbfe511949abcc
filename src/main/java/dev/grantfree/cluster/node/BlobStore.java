package dev.grantfree.cluster.node;

import dev.grantfree.cluster.protocol.Blob;
import dev.grantfree.cluster.protocol.InputArchive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.apache.commons.io.FileUtils;

/**
 * The blobs on a node's disk. Jobs share them, and one that no job has held for a while is deleted.
 */
public final class BlobStore {
  private static final long KEPT_NANOS = Duration.ofMinutes(10).toNanos();

  private final Path folder;
  private final Map<String, StoredBlob> blobs = new HashMap<>();

  /** One blob, and the folder that it is unpacked in. */
  public static final class StoredBlob {
    private final Path home;
    private final String digest;
    private int holders;
    private long releasedNanos;
    private boolean unpacked;
    private final Object unpacking = new Object();

    private StoredBlob(Path home, String digest) {
      this.home = home;
      this.digest = digest;
    }

    /** Appends the bytes if they are the next ones, and gives the length so far. */
    public synchronized long append(long offset, byte[] bytes) throws IOException {
      Files.createDirectories(home);
      if (offset == file().toFile().length()) {
        Files.write(file(), bytes, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      }
      return file().toFile().length();
    }

    Path checkedFile() throws IOException {
      if (!Blob.of(file()).digest().equals(digest)) {
        Files.delete(file());
        throw new IOException("an upload arrived damaged");
      }
      return file();
    }

    public Path unpackedFolder() throws IOException {
      Path files = home.resolve("files");
      synchronized (unpacking) {
        if (!unpacked) {
          InputArchive.unpack(checkedFile(), files);
          unpacked = true;
        }
      }
      return files;
    }

    private Path file() {
      return home.resolve("blob");
    }
  }

  public BlobStore(Path folder) {
    this.folder = folder;
  }

  public synchronized StoredBlob hold(String digest) {
    String name = HexFormat.of().formatHex(HexFormat.of().parseHex(digest));
    StoredBlob blob =
        blobs.computeIfAbsent(name, unused -> new StoredBlob(folder.resolve(name), name));
    blob.holders++;
    return blob;
  }

  synchronized void release(StoredBlob blob) {
    blob.holders--;
    blob.releasedNanos = System.nanoTime();
    blobs
        .values()
        .removeIf(
            other ->
                other.holders == 0
                    && blob.releasedNanos - other.releasedNanos > KEPT_NANOS
                    && FileUtils.deleteQuietly(other.home.toFile()));
  }
}
