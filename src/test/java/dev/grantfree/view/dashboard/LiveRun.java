package dev.grantfree.view.dashboard;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * A small unlimited run with its dashboard on a free port. Its clock is virtual, so a busy machine
 * changes none of its choices, but it is slowed down to leave the processor to its viewers.
 */
final class LiveRun implements AutoCloseable {
  private static final List<String> SETTINGS =
      List.of(
          "clock=virtual",
          "slots=unlimited",
          "cell.devices=128",
          "cell.pilot-length=64",
          "dashboard.port=0");

  private final LiveControls controls = new LiveControls();
  private final CompletableFuture<URI> address = new CompletableFuture<>();
  private final CompletableFuture<String> lastScrape = new CompletableFuture<>();
  private final CompletableFuture<RunSummary> summary;
  private volatile Runnable atTheEnd = () -> {};

  LiveRun(Path folder, String... settings) {
    Scenario scenario =
        Scenario.load(
            Optional.empty(), Stream.concat(SETTINGS.stream(), Stream.of(settings)).toList());
    Run run =
        Run.of(scenario)
            .into(folder)
            .controlledBy(controls)
            .notifying(this::notice)
            .observedBy(new Pacer());
    summary = CompletableFuture.supplyAsync(run::execute, task -> new Thread(task).start());
  }

  URI address() {
    CompletableFuture.anyOf(address, summary).join();
    return address.join();
  }

  /**
   * Keeps the dashboard up after the last slot until {@code wait} returns, however slow that is.
   */
  void atTheEnd(Runnable wait) {
    atTheEnd = wait;
  }

  /** What {@code /metrics} held after the last slot. */
  String lastScrape() {
    return lastScrape.join();
  }

  /** Ends the run as Ctrl-C does, and waits until its dashboard has closed. */
  @Override
  public void close() {
    controls.stop();
    summary.join();
  }

  private void notice(String line) {
    if (line.startsWith("Dashboard: ")) {
      address.complete(URI.create(line.substring("Dashboard: ".length())));
    }
  }

  private final class Pacer implements RunObserver {
    @Override
    public void onEvent(RunEvent event) {
      if (event instanceof RunEvent.Settled settled) {
        pace(settled.slot());
      } else if (event instanceof RunEvent.Ended ended) {
        end(ended.summary());
      }
    }

    private void pace(SlotRecord slot) {
      LockSupport.parkNanos(1_000_000);
    }

    private void end(RunSummary finished) {
      lastScrape.complete(Http.get(address.join().resolve("/metrics")).body());
      atTheEnd.run();
    }
  }
}
