package dev.grantfree.cli;

import dev.grantfree.cell.observer.LiveControls;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The standard error of a command that Python has called. Its lines become events, and a command
 * that finds it can send exact events in place of prose.
 */
final class PythonCaller extends PrintWriter {
  private static final String WARNING = "Warning: ";
  private static final String DASHBOARD = "Dashboard: ";

  private final Consumer<Event> events;
  private final LiveControls controls = new LiveControls();

  /** {@code plain} makes the event of a line that is no warning and no address. */
  PythonCaller(Consumer<Event> events, Function<String, Event> plain) {
    super(new Lines(line -> events.accept(eventOf(line, plain))));
    this.events = events;
  }

  /** Empty for a command that a person has typed. */
  static Optional<PythonCaller> behind(PrintWriter err) {
    return err instanceof PythonCaller python ? Optional.of(python) : Optional.empty();
  }

  /** Does nothing unless Python is behind {@code err}, and returns whether it is. */
  static boolean tell(PrintWriter err, Event event) {
    Optional<PythonCaller> caller = behind(err);
    caller.ifPresent(python -> python.events.accept(event));
    return caller.isPresent();
  }

  /** The controls for a run: Python's, or new ones. */
  static LiveControls controls(PrintWriter err) {
    return behind(err).map(python -> python.controls).orElseGet(LiveControls::new);
  }

  private static Event eventOf(String line, Function<String, Event> plain) {
    if (line.startsWith(WARNING)) {
      return new Event.Warning(line.substring(WARNING.length()));
    }
    return line.startsWith(DASHBOARD)
        ? new Event.Dashboard(line.substring(DASHBOARD.length()))
        : plain.apply(line);
  }

  /** Hands on each line once it is whole. The PrintWriter round it holds the lock. */
  private static final class Lines extends Writer {
    private final Consumer<String> lines;
    private final StringBuilder line = new StringBuilder();

    Lines(Consumer<String> lines) {
      this.lines = lines;
    }

    @Override
    public void write(char[] text, int from, int length) {
      for (int i = from; i < from + length; i++) {
        if (text[i] == '\n') {
          lines.accept(line.toString().stripTrailing());
          line.setLength(0);
        } else {
          line.append(text[i]);
        }
      }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
