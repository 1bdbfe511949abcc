package dev.grantfree.receiver.external;

import dev.grantfree.core.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** One interpreter that runs a script's host. One thread at a time may ask it. */
final class ScriptProcess {
  private static final Duration TIME_TO_START = Duration.ofMinutes(2);

  private final Path folder;
  private final Process process;
  private final Transport transport;
  private final ScriptOutput output;

  /**
   * One reads and writes, and the other waits for the interpreter's end. A pipe cannot be waited on
   * with a time limit, and stays open after that end if a child of the script holds it.
   */
  private final ExecutorService threads =
      Executors.newFixedThreadPool(
          2, BasicThreadFactory.builder().namingPattern("grantfree-script").daemon(true).build());

  private final Set<ProcessHandle> children = ConcurrentHashMap.newKeySet();
  private volatile CompletableFuture<ScriptMessage> awaited = new CompletableFuture<>();

  ScriptProcess(String interpreter, Script script) throws IOException {
    this.folder = Files.createTempDirectory("grantfree-script");
    try {
      ProcessBuilder builder =
          new ProcessBuilder(Interpreters.command(interpreter, script, folder));
      Interpreters.addDefaults(builder.environment());
      this.process = builder.redirectErrorStream(!script.isPython()).start();
    } catch (IOException e) {
      FileUtils.deleteQuietly(folder.toFile());
      throw e;
    }
    if (!script.isPython()) {
      process.getOutputStream().close();
    }
    this.transport =
        script.isPython()
            ? new Transport.Pipes(process)
            : new Transport.NumberedFiles(process, folder);
    this.output =
        new ScriptOutput(
            script.name(), script.isPython() ? process.getErrorStream() : process.getInputStream());
    threads.execute(this::cancelAtExit);
  }

  /** {@code onExit} would not do: its callbacks can queue behind a read of the open pipe. */
  private void cancelAtExit() {
    try {
      process.waitFor();
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
    awaited.cancel(false);
  }

  void awaitReady() throws IOException {
    try {
      await(transport::receive, TIME_TO_START);
    } catch (TimeoutException e) {
      throw new IOException("it did not start in time", e);
    } catch (IOException e) {
      throw new IOException("it ended at once" + output.lastLines(), e);
    }
    output.startShowing();
  }

  /** After a failure the process is of no more use. */
  ScriptMessage ask(ScriptMessage request, Duration timeout) {
    byte[] bytes = request.encode();
    try {
      return await(
          () -> {
            transport.send(bytes);
            return transport.receive();
          },
          timeout);
    } catch (TimeoutException e) {
      throw new BadInputException(
          "it gave no answer within "
              + timeout.toMillis() / 1000.0
              + " s, and was stopped; if it is only slow, raise receiver.script.timeout",
          e);
    } catch (IOException e) {
      throw new BadInputException("its interpreter ended" + output.lastLines(), e);
    }
  }

  /** Notes the script's own processes, which can no longer be found once the interpreter dies. */
  void noteChildren() {
    children.removeIf(child -> !child.isAlive());
    if (process.isAlive()) {
      process.descendants().forEach(children::add);
    }
  }

  void close() {
    noteChildren();
    process.toHandle().destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    threads.shutdownNow();
    FileUtils.deleteQuietly(folder.toFile());
  }

  /** Throws {@link IOException} if the process ends before it has replied. */
  private ScriptMessage await(Callable<ScriptMessage> exchange, Duration timeout)
      throws IOException, TimeoutException {
    CompletableFuture<ScriptMessage> reply = new CompletableFuture<>();
    awaited = reply;
    if (!process.isAlive()) {
      throw new EOFException();
    }
    try {
      threads.execute(
          () -> {
            try {
              reply.complete(exchange.call());
            } catch (Exception | OutOfMemoryError e) {
              reply.completeExceptionally(e);
            }
          });
      return reply.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException ended
          ? ended
          : ExceptionUtils.<IOException>rethrow(e.getCause());
    } catch (CancellationException | RejectedExecutionException ended) {
      throw new IOException(ended);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }
}
