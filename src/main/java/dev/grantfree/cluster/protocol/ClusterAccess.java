package dev.grantfree.cluster.protocol;

import akka.actor.BootstrapSetup;
import akka.actor.setup.ActorSystemSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.grantfree.core.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * How this process meets a cluster. Any address but loopback needs TLS.
 *
 * @param contacts nodes of the cluster; none for the node that starts it
 */
public record ClusterAccess(Endpoint listen, List<Endpoint> contacts, Optional<Tls> tls) {
  public ClusterAccess {
    for (Endpoint endpoint : Stream.concat(contacts.stream(), Stream.of(listen)).toList()) {
      requireTls(endpoint, tls);
    }
    if (listen.host().isLoopbackAddress()
        && contacts.stream().anyMatch(contact -> !contact.host().isLoopbackAddress())) {
      throw new BadInputException(
          "Other machines cannot answer to "
              + listen.hostText()
              + "; give this machine's address with --listen.");
    }
  }

  /** Listens on a free port of whichever address leads to the first contact. */
  public static ClusterAccess toward(List<Endpoint> contacts, Optional<Tls> tls) {
    contacts.forEach(contact -> requireTls(contact, tls));
    return new ClusterAccess(contacts.get(0).localEnd(), contacts, tls);
  }

  /** Starts a member of a cluster, which has yet to join it. */
  public <T> ActorSystem<T> startMember(
      Behavior<T> guardian, String build, Map<String, String> settings) {
    Map<String, String> role = new HashMap<>(settings);
    role.putAll(Map.of("akka.actor.provider", "cluster", Build.KEY, build));
    return start(guardian, role);
  }

  /**
   * Starts a system that only talks to nodes. Its command deals with Ctrl-C, and needs it until
   * then.
   */
  public ActorSystem<Void> startClient() {
    return start(
        Behaviors.empty(),
        Map.of(
            "akka.actor.provider",
            "remote",
            "akka.coordinated-shutdown.run-by-jvm-shutdown-hook",
            "off",
            "akka.jvm-shutdown-hooks",
            "off"));
  }

  private <T> ActorSystem<T> start(Behavior<T> guardian, Map<String, String> role) {
    requireFreePort();
    // Set up by several of Akka's threads at once, the logger prints a warning.
    LoggerFactory.getILoggerFactory();
    Config address =
        ConfigFactory.parseMap(Map.of("hostname", listen.hostText(), "port", listen.port()))
            .atPath("akka.remote.artery.canonical");
    Config config =
        tls.map(Tls::config)
            .orElseGet(ConfigFactory::empty)
            .withFallback(address)
            .withFallback(ConfigFactory.parseMap(role))
            .withFallback(ConfigFactory.systemProperties())
            .withFallback(ConfigFactory.parseResources(ClusterAccess.class, "akka.conf"))
            .withFallback(ConfigFactory.defaultReference(ClusterAccess.class.getClassLoader()));
    ActorSystemSetup setup = ActorSystemSetup.create(BootstrapSetup.create(config.resolve()));
    return ActorSystem.create(
        guardian, Endpoint.SYSTEM, tls.map(keys -> setup.and(keys.engines())).orElse(setup));
  }

  private void requireFreePort() {
    try (ServerSocket trial = new ServerSocket()) {
      trial.bind(new InetSocketAddress(listen.host(), listen.port()));
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot listen on " + listen + " (" + e.getMessage() + "); choose another with --listen.",
          e);
    }
  }

  private static void requireTls(Endpoint endpoint, Optional<Tls> tls) {
    if (tls.isEmpty() && !endpoint.host().isLoopbackAddress()) {
      throw new BadInputException(
          endpoint.hostText()
              + " is not a loopback address, so it needs --tls FILE; docs/clusters.md has the recipe.");
    }
  }
}
