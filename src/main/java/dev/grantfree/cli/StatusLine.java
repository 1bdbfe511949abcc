package dev.grantfree.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;

/**
 * One line of progress on standard error, with notices above it. On a terminal it is redrawn in
 * place; in a log, a line is added now and then.
 */
final class StatusLine {
  private static final long REDRAW_NANOS = Duration.ofMillis(200).toNanos();
  private static final long LOG_NANOS = Duration.ofSeconds(5).toNanos();

  /** A line that wraps could not be redrawn. */
  private static final int WIDTH = 79;

  private final PrintWriter err;
  private final boolean terminal;
  private long nextNanos;
  private int drawn;
  private String logged = "";

  /** One that rewrites its line if there is a terminal. */
  @SuppressWarnings("SystemConsoleNull") // Null without one on JDK 17 to 21, and again from 25.
  static StatusLine on(PrintWriter err) {
    return new StatusLine(err, System.console() != null);
  }

  StatusLine(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
    this.nextNanos = System.nanoTime() + (terminal ? 0 : LOG_NANOS / 5);
  }

  /**
   * Python gets the figures to draw its own bar, and then needs no text. Returns whether it did.
   */
  boolean forward(Event.Progress progress) {
    return PythonCaller.tell(err, progress);
  }

  /** Shows the text, unless the last was shown just now. */
  synchronized void show(Supplier<String> text) {
    long now = System.nanoTime();
    if (now - nextNanos < 0) {
      return;
    }
    nextNanos = now + (terminal ? REDRAW_NANOS : LOG_NANOS);
    String line = StringUtils.left(text.get(), WIDTH);
    if (terminal) {
      err.print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())));
      drawn = line.length();
    } else if (!line.equals(logged)) {
      err.println(line);
      logged = line;
    }
    err.flush();
  }

  synchronized void notice(String line) {
    clear();
    err.println(line);
    err.flush();
  }

  synchronized void clear() {
    if (drawn > 0) {
      // The terminal's own "^C" stands after the line.
      err.print("\r" + " ".repeat(Math.min(drawn + 2, WIDTH)) + "\r");
      err.flush();
      drawn = 0;
    }
  }
}
