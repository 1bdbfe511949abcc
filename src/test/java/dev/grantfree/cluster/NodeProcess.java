package dev.grantfree.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.cli.Main;
import dev.grantfree.cluster.protocol.Endpoint;
import dev.grantfree.testing.ChildJvm;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A node in a JVM of its own, on a free loopback port. */
final class NodeProcess implements AutoCloseable {
  private final Process process;
  private final List<String> lines = new ArrayList<>();
  private boolean ended;
  private volatile Predicate<String> fatal = line -> false;

  NodeProcess(Path temporary, List<Endpoint> contacts) throws IOException {
    List<String> words = new ArrayList<>(List.of("node", "--listen", "127.0.0.1:0"));
    contacts.forEach(contact -> words.addAll(List.of("--join", contact.toString())));
    List<String> options =
        List.of(
            ChildJvm.VECTORS,
            "-Xmx512m",
            "-XX:ActiveProcessorCount=2",
            "-Djava.io.tmpdir=" + temporary,
            "-Dakka.cluster.split-brain-resolver.stable-after=4s");
    process = ChildJvm.of(options, Main.class, words).redirectErrorStream(true).start();
    Thread reader = new Thread(this::readOutput);
    reader.setDaemon(true);
    reader.start();
  }

  /** Waits until the node is up. */
  Endpoint address() {
    return Endpoint.parse(awaitLine("Ready at ").substring("Ready at ".length()));
  }

  synchronized boolean hasSaid(String start) {
    return lines.stream().anyMatch(line -> line.startsWith(start));
  }

  synchronized String awaitLine(String start) {
    while (!hasSaid(start)) {
      assertThat(ended).as("the node ended before \"%s\": %s", start, lines).isFalse();
      try {
        wait();
      } catch (InterruptedException e) {
        throw new AssertionError("no \"" + start + "\" in " + lines, e);
      }
    }
    return lines.stream().filter(line -> line.startsWith(start)).findFirst().orElseThrow();
  }

  void killWhenItSays(String start) {
    fatal = line -> line.startsWith(start);
  }

  /** SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private void readOutput() {
    try (BufferedReader output = process.inputReader()) {
      output.lines().forEach(this::hear);
    } catch (IOException | UncheckedIOException killed) {
      update(() -> lines.add(killed.toString()));
    }
    update(() -> ended = true);
  }

  private void hear(String line) {
    update(() -> lines.add(line));
    if (fatal.test(line)) {
      close();
    }
  }

  private synchronized void update(Runnable change) {
    change.run();
    notifyAll();
  }
}
