package dev.grantfree.receiver.external;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Queue;
import java.util.stream.Collectors;
import org.apache.commons.collections4.queue.CircularFifoQueue;
import org.slf4j.LoggerFactory;

/** What a script prints. Its first lines go on to the standard error, and its last are kept. */
final class ScriptOutput {
  private static final int SHOWN_LINES = 20;
  private static final int KEPT_LINES = 10;
  private static final int LONGEST_LINE = 500;
  // The output ends with the process, unless the script has started another that keeps it open.
  private static final long LONGEST_WAIT_MILLIS = 2000;

  private final Queue<String> last = new CircularFifoQueue<>(KEPT_LINES);
  private final Thread reader;
  private volatile boolean shown;
  private int linesShown;

  ScriptOutput(String name, InputStream output) {
    this.reader = new Thread(() -> read(name, output), "grantfree-script-output");
    reader.setDaemon(true);
    reader.start();
  }

  /** Earlier lines are the interpreter's own start-up messages, and are not shown. */
  void startShowing() {
    shown = true;
  }

  /** The last lines of a process that has ended, each after a line break. */
  String lastLines() {
    try {
      reader.join(LONGEST_WAIT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    synchronized (last) {
      return last.stream().map(line -> "\n  " + line).collect(Collectors.joining());
    }
  }

  private void read(String name, InputStream output) {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try (InputStream in = new BufferedInputStream(output)) {
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (next == '\n') {
          take(name, line);
          line.reset();
        } else if (line.size() < LONGEST_LINE) {
          line.write(next);
        }
      }
      if (line.size() > 0) {
        take(name, line);
      }
    } catch (IOException closed) {
      LoggerFactory.getLogger(ScriptOutput.class).debug("{} was stopped", name, closed);
    }
  }

  private void take(String name, ByteArrayOutputStream bytes) {
    String line = bytes.toString(StandardCharsets.UTF_8).stripTrailing();
    synchronized (last) {
      last.add(line);
    }
    if (shown && linesShown <= SHOWN_LINES) {
      System.err.println(
          name
              + ": "
              + (linesShown++ < SHOWN_LINES
                  ? line
                  : "(what else this process prints is not shown)"));
    }
  }
}
