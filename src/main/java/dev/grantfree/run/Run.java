package dev.grantfree.run;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.cell.CellRunner;
import dev.grantfree.cell.access.AccessScheme;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficFactory;
import dev.grantfree.scenario.UnusedSettings;
import dev.grantfree.traffic.Traffic;
import dev.grantfree.view.dashboard.Monitor;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a scenario. Each method but {@link #execute} gives a changed copy:
 *
 * <pre>{@code
 * RunSummary summary = Run.of(scenario).into(folder).observedBy(observer).execute();
 * }</pre>
 */
public final class Run {

  private final Scenario scenario;
  private final List<Integer> cells;
  private final @Nullable Path folder;
  private final RunObserver observer;
  private final LiveControls controls;
  private final Consumer<String> notices;
  private final boolean listsPackets;

  private Run(
      Scenario scenario,
      List<Integer> cells,
      @Nullable Path folder,
      RunObserver observer,
      LiveControls controls,
      Consumer<String> notices,
      boolean listsPackets) {
    this.listsPackets = listsPackets;
    this.scenario = scenario;
    this.cells = cells;
    this.folder = folder;
    this.observer = observer;
    this.controls = controls;
    this.notices = notices;
  }

  /** All cells, with nothing written and nobody told. */
  public static Run of(Scenario scenario) {
    List<Integer> all = IntStream.range(0, scenario.cells()).boxed().toList();
    return new Run(scenario, all, null, RunObserver.NONE, new LiveControls(), unused -> {}, false);
  }

  /** Reports what becomes of each packet, and writes packets.csv if there is a folder. */
  public Run listingPackets(boolean wanted) {
    return new Run(scenario, cells, folder, observer, controls, notices, wanted);
  }

  /** Writes the results to a folder, which must be new or empty. */
  public Run into(Path results) {
    return new Run(scenario, cells, results, observer, controls, notices, listsPackets);
  }

  /** Runs only these cells. On the virtual clock each gives what it gives among all. */
  public Run onlyCells(List<Integer> indices) {
    List<Integer> some = indices.stream().distinct().sorted().toList();
    if (some.isEmpty() || some.get(0) < 0 || some.get(some.size() - 1) >= scenario.cells()) {
      throw new IllegalArgumentException(indices + " are not among " + scenario.cells() + " cells");
    }
    return new Run(scenario, some, folder, observer, controls, notices, listsPackets);
  }

  /** Adds an observer, which is called on the cells' own threads. */
  public Run observedBy(RunObserver another) {
    return new Run(
        scenario, cells, folder, observer.andThen(another), controls, notices, listsPackets);
  }

  public Run controlledBy(LiveControls live) {
    return new Run(scenario, cells, folder, observer, live, notices, listsPackets);
  }

  /** Names who gets the lines meant for the user: how a log was read, an address, a warning. */
  public Run notifying(Consumer<String> lines) {
    return new Run(scenario, cells, folder, observer, controls, lines, listsPackets);
  }

  /**
   * Trains what is needed, runs the cells, and returns when they are done or stopped.
   *
   * @throws CancellationException if it is stopped before there is anything to run
   */
  public RunSummary execute() {
    return execute(unused -> {});
  }

  /** The same, handing over the trained catalogue, if there is one, before the first slot. */
  public RunSummary execute(Consumer<Catalogue> trained) {
    MemoryNeed.check(scenario, cells.size(), Runtime.getRuntime().maxMemory());
    if (folder != null) {
      RunFolder.check(folder);
    }
    UnusedSettings.of(scenario).warnings().forEach(this::warn);
    Traffic traffic = TrafficFactory.create(scenario, notices);

    try (Monitor monitor = Monitor.open(scenario, controls, notices)) {
      // The monitor's history costs time, and serves only the page and the report.
      boolean looked = folder != null || scenario.dashboard().enabled();
      RunObserver display = looked ? monitor : RunObserver.NONE;
      RunSetup setup = new RunSetup(scenario, traffic, prepare(display.andThen(observer)));
      Optional<ReceiverSetup> recovery = setup.scheme().recovery();
      recovery.map(ReceiverSetup::catalogue).ifPresent(trained);
      RunInfo info = describe(setup);
      // After the rehearsal, products of a new shape would make the JIT discard the tiles.
      Map<String, String> models =
          folder == null || recovery.isEmpty() ? Map.of() : recovery.get().catalogue().modelFiles();
      recovery.filter(receiver -> receiver.pacing().isRealTime()).ifPresent(JitWarmUp::run);
      cancelIfStopped();
      RunSummary summary = simulate(setup, info, display, monitor, models);
      if (folder != null && recovery.isPresent()) {
        Path all = folder.resolve("models");
        recovery
            .get()
            .trainer()
            .retrained()
            .forEach(
                (cell, catalogue) ->
                    RunFolder.writeModels(all.resolve("cell-" + cell), catalogue.modelFiles()));
      }
      return summary;
    }
  }

  private AccessScheme prepare(RunObserver watchers) {
    return AccessScheme.prepare(
        scenario,
        fraction -> {
          cancelIfStopped();
          watchers.onEvent(new RunEvent.Training(fraction));
        });
  }

  private RunInfo describe(RunSetup setup) {
    Optional<ReceiverSetup> recovery = setup.scheme().recovery();
    List<String> overloads =
        recovery
            .map(receiver -> receiver.warnings(setup.traffic(), cells.size()))
            .orElse(List.of());
    overloads.forEach(this::warn);
    List<String> warnings =
        Stream.concat(UnusedSettings.of(scenario).warnings().stream(), overloads.stream()).toList();
    long slots = scenario.slots().orElseGet(() -> setup.traffic().lastSlot().orElse(0) + 1);
    OptionalLong planned =
        slots == Scenario.UNLIMITED ? OptionalLong.empty() : OptionalLong.of(slots);
    String kernel =
        recovery
            .map(receiver -> receiver.catalogue().belief().operators().describe())
            .orElse("none");
    return new RunInfo(cells, kernel, planned, warnings, listsPackets);
  }

  private RunSummary simulate(
      RunSetup setup,
      RunInfo info,
      RunObserver display,
      Monitor monitor,
      Map<String, String> models) {
    try (RunFolder results = folder == null ? null : new RunFolder(folder, scenario, info, models);
        BackgroundObserver background =
            new BackgroundObserver(
                results == null ? display : results.recorder(cells).andThen(display))) {
      RunObserver all = background.andThen(observer);
      RunSummary summary = CellRunner.run(setup, info, all, controls);
      all.onEvent(new RunEvent.Ended(summary));
      if (results != null) {
        results.finish(summary, monitor::reportHtml);
      }
      return summary;
    }
  }

  private void warn(String warning) {
    notices.accept("Warning: " + warning);
  }

  private void cancelIfStopped() {
    if (controls.stopped()) {
      throw LiveControls.stoppedBeforeStart();
    }
  }
}
