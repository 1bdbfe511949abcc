package dev.grantfree.cluster;

import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.run.RunFolder;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins the reports of one run's batches, so that what they all report reaches the user once. */
final class MergedObserver implements AutoCloseable {
  private final Scenario scenario;
  private final Path path;
  private final RunObserver watchers;
  private final Consumer<String> notices;
  private final Set<String> noticed = ConcurrentHashMap.newKeySet();
  private volatile @Nullable RunFolder folder;
  private volatile long startNanos;
  private double trained;

  MergedObserver(Scenario scenario, Path path, RunObserver watchers, Consumer<String> notices) {
    this.scenario = scenario;
    this.path = path;
    this.watchers = watchers;
    this.notices = notices;
  }

  void notice(String line) {
    if (noticed.add(line)) {
      notices.accept(line);
    }
  }

  /** Nodes train side by side, and the one ahead is shown. */
  synchronized void onTraining(double fraction) {
    if (folder == null && fraction >= trained) {
      trained = fraction;
      watchers.onEvent(new RunEvent.Training(fraction));
    }
  }

  /** The first batch to start opens the folder, as all have the same models and length. */
  synchronized void onStart(RunInfo first, Map<String, String> models) {
    if (folder == null) {
      List<Integer> cells = IntStream.range(0, scenario.cells()).boxed().toList();

      RunInfo info =
          new RunInfo(cells, first.kernel(), first.slots(), first.warnings(), first.listsPackets());
      startNanos = System.nanoTime();
      folder = new RunFolder(path, scenario, info, models);
      watchers.onEvent(new RunEvent.Started(info));
    }
  }

  @Override
  public synchronized void close() {
    if (folder != null) {
      folder.close();
    }
  }

  long nanosSinceStart() {
    return System.nanoTime() - startNanos;
  }

  RunObserver watchers() {
    return watchers;
  }

  /** It exists once a batch has started. */
  RunFolder folder() {
    return Objects.requireNonNull(folder);
  }

  /** Whether cells that start again leave a gap in time, and give other results. */
  boolean restartLeavesGap() {
    return new Pacing(scenario).isRealTime();
  }
}
