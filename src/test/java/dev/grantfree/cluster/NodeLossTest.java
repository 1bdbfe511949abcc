package dev.grantfree.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cluster.node.Node;
import dev.grantfree.cluster.protocol.Build;
import dev.grantfree.cluster.protocol.ClusterAccess;
import dev.grantfree.cluster.protocol.Endpoint;
import dev.grantfree.core.Parallel;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.study.sweep.Trial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The nodes share this JVM. One that is closed does not say goodbye, so the others see a crash. */
@Timeout(300)
class NodeLossTest {
  @TempDir Path folder;
  private final List<Member> members = new ArrayList<>();

  private record Member(Node node, BlockingQueue<String> log) {
    void awaitNews(String news, List<Member> of) throws InterruptedException {
      Set<String> awaited = new HashSet<>();
      of.forEach(other -> awaited.add("Node " + other.node.address() + " " + news + "."));
      while (!awaited.isEmpty()) {
        awaited.remove(log.take());
      }
    }
  }

  @AfterEach
  void stopNodes() {
    closeAll(members.stream().map(Member::node).toList());
  }

  /** The second node reports the first one's loss before it dies, and both are put out together. */
  @Test
  void threeOfFiveFinishARunThoughTwoAreLostOneAfterTheOther() throws Exception {
    start(5, "5s");
    Scenario scenario = cells("slots=20");

    try (RemoteCluster cluster = connect()) {
      members.get(0).node.close();
      for (Member witness : members.subList(1, 5)) {
        witness.awaitNews("does not answer", members.subList(0, 1));
      }
      members.get(1).node.close();
      RunSummary summary =
          new ClusterRun(cluster, scenario, new LiveControls(), line -> {}, false)
              .execute(folder, RunObserver.NONE);

      assertThat(summary.complete()).isTrue();
      assertThat(summary.total().slots().offered()).isEqualTo(2 * 20);
      assertThat(cluster.nodes())
          .containsExactlyInAnyOrderElementsOf(
              members.subList(2, 5).stream()
                  .map(member -> member.node.address().toString())
                  .toList());
    }
  }

  @Test
  void aLostClusterEndsTheCommandWhichKeepsItsSlots() throws Exception {
    start(2, "500ms");
    // At a tie, only the side with the lowest address goes on.
    Node lowest =
        members.stream()
            .map(Member::node)
            .min(Comparator.comparingInt(node -> node.address().port()))
            .orElseThrow();
    Set<Integer> seen = ConcurrentHashMap.newKeySet();
    AtomicLong killedNanos = new AtomicLong();
    RunObserver killer =
        RunObserver.ofSlots(
            slot -> {
              if (seen.add(slot.cell()) && seen.size() == 2) {
                lowest.close();
                killedNanos.set(System.nanoTime());
              }
            });

    try (RemoteCluster cluster = connect()) {
      ClusterRun run =
          new ClusterRun(cluster, cells("slots=unlimited"), new LiveControls(), line -> {}, false);
      assertThatThrownBy(() -> run.execute(folder, killer))
          .hasMessageContainingAll("all its nodes have stopped", folder + ", marked incomplete");
      Trial trial = new Trial(Trial.Task.ACCURACY, cells("slots=20").render(), 0, 0, false, 0);
      assertThatThrownBy(() -> new ClusterTrials(cluster, line -> {}).execute(trial))
          .hasMessageContainingAll("The cluster is lost", "finished trials are kept");
      assertThat(Duration.ofNanos(System.nanoTime() - killedNanos.get()))
          .as("neither command waits out its patience of 90 s")
          .isLessThan(Duration.ofSeconds(80));
    }

    JsonNode summary = new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    assertThat(summary.get("complete").asBoolean(true)).isFalse();
    assertThat(Files.readAllLines(folder.resolve("slots.csv")))
        .hasSize(1 + summary.at("/slots/offered").asInt())
        .anyMatch(row -> row.startsWith("0,0,"))
        .anyMatch(row -> row.startsWith("1,0,"));
  }

  private void start(int count, String stableAfter) throws InterruptedException {
    Map<String, String> settings =
        Map.of(
            "akka.coordinated-shutdown.run-by-actor-system-terminate", "off",
            "akka.coordinated-shutdown.phases.cluster-sharding-shutdown-region.timeout", "500ms",
            "akka.cluster.failure-detector.implementation-class",
                CountingFailureDetector.class.getName(),
            "akka.cluster.failure-detector.heartbeat-interval", "200ms",
            "akka.cluster.unreachable-nodes-reaper-interval", "100ms",
            "akka.cluster.gossip-interval", "200ms",
            "akka.cluster.leader-actions-interval", "100ms",
            "akka.cluster.split-brain-resolver.stable-after", stableAfter);
    for (int i = 0; i < count; i++) {
      BlockingQueue<String> log = new LinkedBlockingQueue<>();
      ClusterAccess access =
          new ClusterAccess(
              Endpoint.parse("127.0.0.1:0"),
              i == 0 ? List.of() : List.of(members.get(0).node.address()),
              Optional.empty());
      members.add(new Member(new Node(access, Build.ID, settings, log::add), log));
      members.get(i).node.join();
    }
    members.get(0).awaitNews("is in the cluster", members.subList(1, count));
  }

  /** A parallel stream would share its threads with other tests. */
  static void closeAll(List<Node> nodes) {
    Parallel.map(
        "closing",
        nodes.size(),
        nodes,
        node -> {
          node.close();
          return node;
        });
  }

  private RemoteCluster connect() {
    return RemoteCluster.connect(
        ClusterAccess.toward(List.of(members.get(0).node.address()), Optional.empty()));
  }

  private static Scenario cells(String slots) {
    return ThreeNodesTest.smallCell("cells=2", "receiver.algorithm=ista", "threads=1", slots);
  }
}
