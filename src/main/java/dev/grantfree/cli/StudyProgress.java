package dev.grantfree.cli;

import dev.grantfree.study.UnitProgress;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Consumer;

/** Shows how far a study is, and on Ctrl-C that nothing finished is lost. */
final class StudyProgress implements Consumer<UnitProgress>, AutoCloseable {
  private final StatusLine status;
  private final Thread onSignal;
  private boolean stopped;

  StudyProgress(PrintWriter err) {
    this.status = StatusLine.on(err);
    this.onSignal = new Thread(() -> status.notice("Stopped. The same command goes on from here."));
    Runtime.getRuntime().addShutdownHook(onSignal);
  }

  @Override
  public void accept(UnitProgress progress) {
    if (status.forward(
        new Event.Progress(progress.batch(), progress.done(), (long) progress.total()))) {
      return;
    }
    if (progress.done() == progress.resumed() || progress.done() == progress.total()) {
      status.notice(line(progress));
    } else {
      status.show(() -> line(progress));
    }
  }

  @Override
  public void close() {
    status.clear();
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException alreadyExiting) {
      stopped = true;
    }
  }

  /** Whether a signal came before {@link #close}, and the JVM is ending. */
  boolean stopped() {
    return stopped;
  }

  private static String line(UnitProgress progress) {
    String line = progress.batch() + ": " + progress.done() + " of " + progress.total();
    if (progress.resumed() > 0) {
      line += " (" + progress.resumed() + " from before)";
    }
    return progress.done() == progress.total()
        ? line
        : line + progress.timeLeft().map(left -> ", about " + rounded(left) + " left").orElse("");
  }

  private static String rounded(Duration time) {
    long minutes = Math.round(time.toSeconds() / 60.0);
    if (time.toSeconds() < 100) {
      return (time.toSeconds() + 1) + " s";
    }
    return minutes < 100 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
  }
}
