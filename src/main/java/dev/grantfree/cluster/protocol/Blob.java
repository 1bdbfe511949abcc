package dev.grantfree.cluster.protocol;

import static org.apache.commons.codec.digest.MessageDigestAlgorithms.SHA_256;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;

/** A file on its way to a node, which knows it by its SHA-256 digest. */
public record Blob(Path file, long size, String digest) {
  /** Half of the largest frame that Akka sends. */
  public static final int CHUNK = 128 << 10;

  public static Blob of(Path file) throws IOException {
    return new Blob(file, Files.size(file), new DigestUtils(SHA_256).digestAsHex(file));
  }

  public byte[] chunkAt(long offset) throws IOException {
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "r")) {
      byte[] chunk = new byte[(int) Math.min(CHUNK, size - offset)];
      bytes.seek(offset);
      bytes.readFully(chunk);
      return chunk;
    }
  }
}
