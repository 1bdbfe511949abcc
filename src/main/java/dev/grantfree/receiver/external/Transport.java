package dev.grantfree.receiver.external;

import dev.grantfree.io.OutputFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.FileUtils;

/**
 * How messages get to a script's host and back. A host sends one reply unasked, once it is ready.
 */
sealed interface Transport {
  void send(byte[] request) throws IOException;

  /** Waits for the reply, or throws once the process has ended. */
  ScriptMessage receive() throws IOException;

  /** The standard input and output of the process. */
  record Pipes(Process process) implements Transport {
    @Override
    public void send(byte[] request) throws IOException {
      process.getOutputStream().write(request);
      process.getOutputStream().flush();
    }

    @Override
    public ScriptMessage receive() throws IOException {
      return ScriptMessage.read(process.getInputStream());
    }
  }

  /** A file for each message, which is all that MATLAB can do on every system. */
  final class NumberedFiles implements Transport {
    private static final long LEAST_PAUSE_NANOS = 100_000;

    private final Process process;
    private final Path folder;
    private int number;

    NumberedFiles(Process process, Path folder) {
      this.process = process;
      this.folder = folder;
    }

    @Override
    public void send(byte[] request) throws IOException {
      FileUtils.deleteQuietly(file("request").toFile());
      FileUtils.deleteQuietly(file("reply").toFile());
      number++;
      OutputFiles.replace(file("request"), draft -> Files.write(draft, request));
    }

    @Override
    public ScriptMessage receive() throws IOException {
      for (long start = System.nanoTime(); ; ) {
        boolean alive = process.isAlive();
        try (InputStream in = Files.newInputStream(file("reply"))) {
          return ScriptMessage.read(in);
        } catch (NoSuchFileException | EOFException unfinished) {
          if (!alive || Thread.currentThread().isInterrupted()) {
            throw unfinished;
          }
        }
        LockSupport.parkNanos(LEAST_PAUSE_NANOS + (System.nanoTime() - start) / 50);
      }
    }

    private Path file(String kind) {
      return folder.resolve(kind + number);
    }
  }
}
