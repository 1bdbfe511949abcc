package dev.grantfree.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cluster.protocol.ClusterAccess;
import dev.grantfree.cluster.protocol.Endpoint;
import dev.grantfree.core.Parallel;
import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Assignments;
import dev.grantfree.run.Run;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.sweep.Trial;
import dev.grantfree.study.sweep.TrialExecutor;
import dev.grantfree.study.sweep.TrialResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ThreeNodesTest {
  @TempDir Path folder;

  private final List<NodeProcess> nodes = new CopyOnWriteArrayList<>();
  private final List<String> notices = new CopyOnWriteArrayList<>();

  @AfterEach
  void killNodes() {
    nodes.forEach(NodeProcess::close);
  }

  /** One test, as the nodes take most of its time to start. */
  @Test
  @Timeout(900)
  void aRunAndAStudyGiveWhatOneMachineGivesThoughNodesAreKilled() throws Exception {
    NodeProcess first = startNode(List.of());
    Scenario scenario = traceScenario();
    Run.of(scenario).into(folder.resolve("alone")).execute();
    List<Endpoint> contacts = List.of(first.address());
    NodeProcess second = startNode(contacts);
    NodeProcess third = startNode(contacts);
    List.of(second, third).forEach(node -> first.awaitLine("Node " + node.address() + " is in"));

    try (RemoteCluster cluster =
        RemoteCluster.connect(ClusterAccess.toward(contacts, Optional.empty()))) {
      // The first node is both the run's contact and the home of sharding's coordinator.
      RunObserver killer =
          RunObserver.ofSlots(
              slot -> {
                if (slot.slot() >= 100 && first.hasSaid("Running cell " + slot.cell())) {
                  first.close();
                }
              });
      // A quick node may take a second cell before the first node is offered one.
      do {
        Path spread = Files.createTempDirectory(folder, "spread");
        new ClusterRun(cluster, scenario, new LiveControls(), notices::add, false)
            .execute(spread, killer);
        assertSameResults(spread, folder.resolve("alone"));
      } while (!first.hasSaid("Running cell"));
      assertThat(notices)
          .anyMatch(line -> line.startsWith("Node " + first.address() + " was lost"));

      NodeProcess newcomer = startNode(List.of(second.address()));
      List<Trial> trials = trials();
      List<TrialResult> expected = trials.stream().map(TrialExecutor.local()::execute).toList();
      List.of(second, third)
          .forEach(node -> node.awaitLine("Node " + newcomer.address() + " is in"));
      ClusterTrials spread = new ClusterTrials(cluster, notices::add);
      newcomer.killWhenItSays("Running a trial");
      // The newcomer is offered a trial only while the others are busy.
      do {
        assertThat(Parallel.map("trial", trials.size(), trials, spread::execute))
            .containsExactlyElementsOf(expected);
      } while (!newcomer.hasSaid("Running a trial"));
      assertThat(notices)
          .anyMatch(line -> line.startsWith("Node " + newcomer.address() + " was lost"));
    }
  }

  private NodeProcess startNode(List<Endpoint> contacts) throws IOException {
    nodes.add(new NodeProcess(folder, contacts));
    return nodes.get(nodes.size() - 1);
  }

  /** Its log is larger than a frame even when packed. */
  private Scenario traceScenario() throws IOException {
    Rng rng = Rng.of(1, "log");
    String rows =
        IntStream.range(0, 2000)
            .mapToObj(
                i ->
                    rng.nextDouble()
                        + ","
                        + rng.nextInt(64)
                        + ","
                        + rng.longs(20).mapToObj(Long::toHexString).collect(Collectors.joining()))
            .collect(Collectors.joining("\n", "time,device,payload\n", ""));
    Path log = Files.writeString(folder.resolve("log.csv"), rows);
    return smallCell(
        "cells=3", "traffic.model=trace", "traffic.trace.file=" + log, "trainer.every=600ms");
  }

  private static List<Trial> trials() {
    String point = smallCell("slots=300").render();
    return IntStream.range(0, 16)
        .mapToObj(
            replication ->
                new Trial(
                    replication % 4 == 0 ? Trial.Task.RARE_MISSES : Trial.Task.ACCURACY,
                    point,
                    replication,
                    0,
                    false,
                    0))
        .toList();
  }

  static Scenario smallCell(String... settings) {
    return Scenario.of(
            "clock=virtual",
            "cell={devices=64, pilot-length=32}",
            "receiver={period=1, layers=4}",
            "dashboard.enabled=off")
        .with(Assignments.parse(List.of(settings)));
  }

  private static void assertSameResults(Path actual, Path expected) throws IOException {
    assertThat(actual.resolve("slots.csv")).hasSameBinaryContentAs(expected.resolve("slots.csv"));
    assertThat(summary(actual)).isEqualTo(summary(expected));
    assertThat(actual.resolve("models").toFile().list())
        .isNotEmpty()
        .containsExactlyInAnyOrder(expected.resolve("models").toFile().list());
    assertThat(actual.resolve("report.html")).isNotEmptyFile();
  }

  private static List<String> summary(Path run) throws IOException {
    return Files.readAllLines(run.resolve("summary.json")).stream()
        .filter(line -> !line.contains("wall_seconds"))
        .toList();
  }
}
