package dev.grantfree.receiver.external;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.matrix.NumericArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.commons.io.FileUtils;

/** One interpreter that runs a script's host. One thread at a time may ask it. */
final class ScriptProcess {

  private static final Duration TIME_TO_START = Duration.ofMinutes(2);

  private final Path folder;
  private final Process process;
  private final Transport transport;
  private final ScriptOutput output;
  private volatile long deadline;
  private volatile boolean overdue;

  ScriptProcess(String interpreter, Script script) throws IOException {
    this.folder = Files.createTempDirectory("grantfree-script");
    try {
      ProcessBuilder builder =
          new ProcessBuilder(Interpreters.command(interpreter, script, folder));
      Interpreters.THREAD_LIMITS.forEach(name -> builder.environment().putIfAbsent(name, "1"));
      builder.environment().putIfAbsent("PYTHONIOENCODING", "utf-8");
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
    closeAfter(TIME_TO_START);
  }

  void awaitReady() throws IOException {
    try {
      transport.receive();
    } catch (IOException ended) {
      close();
      throw new IOException(
          overdue ? "it did not start in time" : "it ended at once" + output.lastLines(), ended);
    }
    output.startShowing();
  }

  /** The arrays of the reply. After a failure the process is of no more use. */
  List<NumericArray> ask(ScriptMessage request, Duration timeout) {
    closeAfter(timeout);
    ScriptMessage reply;
    try {
      transport.send(request);
      reply = transport.receive();
    } catch (IOException ended) {
      String lastLines = overdue ? "" : output.lastLines();
      throw new BadInputException(
          overdue
              ? "it gave no answer within "
                  + timeout.toMillis() / 1000.0
                  + " s, and was stopped; if it is only slow, raise receiver.script.timeout"
              : "its interpreter ended" + lastLines,
          ended);
    }
    if (!reply.text().isEmpty()) {
      throw new BadInputException(reply.text().stripTrailing());
    }
    return reply.arrays();
  }

  /** Sets the time from which {@link #closeIfOverdue} acts. */
  void closeAfter(Duration wait) {
    deadline = System.nanoTime() + wait.toNanos();
  }

  /** Ends the process if its deadline has passed, and returns whether it was overdue. */
  boolean closeIfOverdue() {
    if (System.nanoTime() - deadline > 0) {
      overdue = true;
      close();
    }
    return overdue;
  }

  void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.toHandle().destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    FileUtils.deleteQuietly(folder.toFile());
  }
}
