package dev.grantfree.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.cell.observer.LiveControls;
import dev.grantfree.cell.observer.RunObserver;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cluster.node.Node;
import dev.grantfree.cluster.protocol.Build;
import dev.grantfree.cluster.protocol.ClusterAccess;
import dev.grantfree.cluster.protocol.Endpoint;
import dev.grantfree.cluster.protocol.Tls;
import dev.grantfree.core.BadInputException;
import dev.grantfree.measure.Measures;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.Programs;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may join. The nodes share this JVM, but talk over loopback as any others do. */
@Timeout(300)
class AdmissionTest {
  private static final String PASSWORD = "for-this-test";
  private static final Endpoint FREE_PORT = Endpoint.parse("127.0.0.1:0");

  @TempDir Path folder;

  private final List<Node> nodes = new ArrayList<>();
  private final BlockingQueue<String> logged = new LinkedBlockingQueue<>();

  @AfterEach
  void stopNodes() {
    NodeLossTest.closeAll(nodes);
  }

  @Test
  void onlyANodeWithTheRightCertificateAndBuildJoins() throws Exception {
    Optional<Tls> right = Optional.of(new Tls(keyFile("cluster"), PASSWORD));
    // It trusts the cluster, so only the cluster's own check can keep it out.
    Optional<Tls> wrong =
        Optional.of(
            new Tls(trusting(keyFile("stranger"), folder.resolve("cluster.p12")), PASSWORD));
    Node first = node(List.of(), right, Build.ID);
    first.join();
    List<Endpoint> contacts = List.of(first.address());
    Node outdated = node(contacts, right, "another");
    assertThatThrownBy(outdated::join)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("another version of grantfree");

    List.of(node(contacts, wrong, Build.ID), node(contacts, Optional.empty(), Build.ID), outdated)
        .forEach(node -> node.askToJoin(contacts));
    Node friend = node(contacts, right, Build.ID);
    friend.join();

    try (RemoteCluster cluster = RemoteCluster.connect(ClusterAccess.toward(contacts, right))) {
      Scenario scenario = ThreeNodesTest.smallCell("receiver.algorithm=no-such-detector");
      assertThatThrownBy(
              () ->
                  new ClusterRun(cluster, scenario, new LiveControls(), line -> {}, false)
                      .execute(folder.resolve("run"), RunObserver.NONE))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("no-such-detector", "on node");
      assertThat(cluster.nodes())
          .containsExactlyInAnyOrder(first.address().toString(), friend.address().toString());
    }
  }

  @Test
  void aCertificateOutsideItsDatesIsRefusedWhetherOwnOrAPeers() throws Exception {
    Path lasting = keyFile("lasting", "2020/01/01 12:00:00", 36_500);
    Path expired = keyFile("expired", "2020/02/01 12:00:00", 1);
    trusting(lasting, expired);
    trusting(expired, lasting);

    assertThatThrownBy(() -> new Tls(expired, PASSWORD))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("expired.p12", "expired on 2020-02-02T12:00:00Z");
    assertThatThrownBy(() -> new Tls(expired, PASSWORD, at("2020-01-15T00:00:00Z")))
        .hasMessageContainingAll("expired.p12", "not valid before 2020-02-01T12:00:00Z");

    // By this node's clock its certificate still holds, so only its peers can refuse it.
    Node behind =
        node(
            List.of(),
            Optional.of(new Tls(expired, PASSWORD, at("2020-02-02T00:00:00Z"))),
            Build.ID);
    Node current = node(List.of(), Optional.of(new Tls(lasting, PASSWORD)), Build.ID);
    String refusal =
        lasting + ": a peer was refused, as its certificate expired on 2020-02-02T12:00:00Z.";
    behind.askToJoin(List.of(current.address()));
    assertThat(logged.take()).isEqualTo(refusal);

    ClusterAccess command =
        ClusterAccess.toward(List.of(behind.address()), Optional.of(new Tls(lasting, PASSWORD)));
    assertThatThrownBy(() -> RemoteCluster.connect(command)).hasMessage(refusal);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "receiver.algorithm=simulation/detectors/matched_filter.py",
        "cell.channel=simulation/channels/two_paths.py"
      })
  void aNodeRunsAScriptOnlyWithLeaveTo(String script) {
    Programs.find("python3");
    Node node = node(List.of(), Optional.empty(), Build.ID);
    node.join();
    Scenario scenario =
        ThreeNodesTest.smallCell("receiver.algorithm=omp", script, "cells=1", "slots=20");

    try (RemoteCluster cluster =
        RemoteCluster.connect(ClusterAccess.toward(List.of(node.address()), Optional.empty()))) {
      Function<String, RunSummary> run =
          name ->
              new ClusterRun(cluster, scenario, new LiveControls(), line -> {}, false)
                  .execute(folder.resolve(name), RunObserver.NONE);
      assertThatThrownBy(() -> run.apply("refused")).hasMessageContaining("--allow-scripts");
      node.allowScripts();
      assertThat(run.apply("allowed").total().sums().value(Measures.FALSE_ALARM)).isPresent();
    }
  }

  @Test
  void anAddressOffLoopbackIsRefusedWithoutTls() throws UnknownHostException {
    // Only the settings are made; nothing listens or connects.
    Endpoint elsewhere =
        new Endpoint(InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1}), 2552);
    assertThatThrownBy(() -> new ClusterAccess(elsewhere, List.of(), Optional.empty()))
        .hasMessageContaining("needs --tls");
    assertThatThrownBy(() -> new ClusterAccess(FREE_PORT, List.of(elsewhere), Optional.empty()))
        .hasMessageContaining("needs --tls");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "2552", "127.0.0.1:70000", "akka://127.0.0.1:2552", "0.0.0.0:2552"})
  void aWrongAddressIsBadInput(String text) {
    assertThatThrownBy(() -> Endpoint.parse(text)).isInstanceOf(BadInputException.class);
  }

  @Test
  void aFileThatIsNoKeyFileIsRefusedAtOnce() throws IOException {
    Path file = Files.writeString(folder.resolve("node.pem"), "-----BEGIN CERTIFICATE-----");
    assertThatThrownBy(() -> new Tls(file, PASSWORD))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("node.pem", "PKCS #12");
  }

  private Node node(List<Endpoint> contacts, Optional<Tls> tls, String build) {
    nodes.add(new Node(new ClusterAccess(FREE_PORT, contacts, tls), build, Map.of(), logged::add));
    return nodes.get(nodes.size() - 1);
  }

  private static Clock at(String instant) {
    return Clock.fixed(Instant.parse(instant), ZoneOffset.UTC);
  }

  /** The recipe of the manual. */
  private Path keyFile(String name) throws IOException, InterruptedException {
    return keyFile(name, "+0d", 365);
  }

  private Path keyFile(String name, String from, int days)
      throws IOException, InterruptedException {
    Path file = folder.resolve(name + ".p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=grantfree",
                "-J-Duser.timezone=UTC",
                "-J-XX:TieredStopAtLevel=1",
                "-startdate",
                from,
                "-validity",
                String.valueOf(days),
                "-keystore",
                file.toString(),
                "-storepass",
                PASSWORD)
            .redirectErrorStream(true)
            .start();
    String output = new String(keytool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(keytool.waitFor()).as(output).isZero();
    return file;
  }

  private static Path trusting(Path file, Path other) throws Exception {
    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    store.setCertificateEntry(
        "other",
        KeyStore.getInstance(other.toFile(), PASSWORD.toCharArray()).getCertificate("mykey"));
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, PASSWORD.toCharArray());
    }
    return file;
  }
}
