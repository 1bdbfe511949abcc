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
final class Printed {
  private static final int SHOWN_LINES = 20;
  private static final int KEPT_LINES = 10;
  private static final int LONGEST_LINE = 500;
  private static final long LAST_WORDS_MILLIS = 1000;

  private final Queue<String> last = new CircularFifoQueue<>(KEPT_LINES);
  private final Thread reader;
  private volatile boolean shown;
  private int linesShown;

  Printed(String name, InputStream output) {
    this.reader = new Thread(() -> read(name, output), "grantfree-script-output");
    reader.setDaemon(true);
    reader.start();
  }

  /** Until now it was the interpreter that spoke, and not the script. */
  void startShowing() {
    shown = true;
  }

  /** The last lines of a process that has ended, each after a line break. */
  String lastLines() {
    try {
      reader.join(LAST_WORDS_MILLIS);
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
          take(name, line.toString(StandardCharsets.UTF_8).stripTrailing());
          line.reset();
        } else if (line.size() < LONGEST_LINE) {
          line.write(next);
        }
      }
    } catch (IOException closed) {
      LoggerFactory.getLogger(Printed.class).debug("{} was stopped", name, closed);
    }
  }

  private void take(String name, String line) {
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
