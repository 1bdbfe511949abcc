package dev.grantfree.view.dashboard;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.view.meters.Meters;
import dev.grantfree.view.report.History;
import dev.grantfree.view.report.RunReport;
import java.net.URI;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one observer that a run needs for all that people look at. It keeps the history for the
 * report and, if the scenario has the dashboard on, serves the live page and the meters.
 */
public final class Monitor implements RunObserver, AutoCloseable {
  private final Scenario scenario;
  private final Optional<Meters> meters;
  private final Optional<Dashboard> dashboard;

  private volatile @Nullable History history;

  private Monitor(Scenario scenario, Optional<Meters> meters, Optional<Dashboard> dashboard) {
    this.scenario = scenario;
    this.meters = meters;
    this.dashboard = dashboard;
  }

  /** Starts the dashboard if it is on, and tells {@code notices} its address. */
  public static Monitor open(Scenario scenario, LiveControls controls, Consumer<String> notices) {
    Optional<Meters> meters = metersFor(scenario);
    try {
      return new Monitor(
          scenario, meters, meters.map(live -> new Dashboard(scenario, live, controls, notices)));
    } catch (RuntimeException refused) {
      meters.ifPresent(Meters::close);
      throw refused;
    }
  }

  /** One that does the same work for each slot, but serves nothing. */
  public static Monitor unserved(Scenario scenario) {
    return new Monitor(scenario, metersFor(scenario), Optional.empty());
  }

  /** Where a browser finds the live page; empty if the dashboard is off. */
  public Optional<URI> address() {
    return dashboard.map(Dashboard::address);
  }

  /** The content of report.html, once the run has ended. */
  public String reportHtml() {
    History started = history;
    if (started == null) {
      throw new IllegalStateException("A run that never started has no report.");
    }
    return RunReport.of(started);
  }

  @Override
  public void onEvent(RunEvent event) {
    if (event instanceof RunEvent.Training training) {
      dashboard.ifPresent(live -> live.page().showTraining(training.fraction()));
    } else if (event instanceof RunEvent.Started start) {
      History started = new History(scenario, start.info());
      history = started;
      dashboard.ifPresent(live -> live.page().show(started));
    }
    History current = history;
    if (current != null) {
      current.onEvent(event);
      meters.ifPresent(live -> live.onEvent(event));
    }
    if (event instanceof RunEvent.Ended) {
      dashboard.ifPresent(Dashboard::runEnded);
    }
  }

  /** Stops the dashboard. If somebody is watching, they first get two seconds to see the end. */
  @Override
  public void close() {
    dashboard.ifPresent(Dashboard::close);
    meters.ifPresent(Meters::close);
  }

  private static Optional<Meters> metersFor(Scenario scenario) {
    return scenario.dashboard().enabled() ? Optional.of(new Meters(scenario)) : Optional.empty();
  }
}
