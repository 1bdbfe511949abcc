package dev.grantfree.cluster.node;

import akka.Done;
import akka.actor.CoordinatedShutdown;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.JoinSeedNodes;
import akka.cluster.typed.Subscribe;
import dev.grantfree.cell.ActorSystems;
import dev.grantfree.cluster.protocol.Build;
import dev.grantfree.cluster.protocol.ClusterAccess;
import dev.grantfree.cluster.protocol.Connection;
import dev.grantfree.cluster.protocol.Endpoint;
import dev.grantfree.cluster.protocol.Request;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A member of a cluster, which does the jobs that it is offered until it is stopped. */
public final class Node implements AutoCloseable {
  /** Enough to leave the cluster in good order. */
  private static final Duration LONGEST_SHUTDOWN = Duration.ofMinutes(2);

  private static final Duration JOIN_PATIENCE = Duration.ofSeconds(60);

  private final ClusterAccess access;
  private final String build;
  private final Consumer<String> log;
  private final NodeResources resources;
  private final ActorSystem<Request> system;
  private final CompletableFuture<Boolean> up = new CompletableFuture<>();

  /** Starts to listen; {@link #join} makes it a member. */
  public Node(ClusterAccess access, Consumer<String> log) {
    this(access, Build.ID, Map.of(), log);
  }

  /** For tests: a node that claims to be {@code build}, with some of Akka's settings replaced. */
  public Node(
      ClusterAccess access, String build, Map<String, String> settings, Consumer<String> log) {
    this.access = access;
    this.build = build;
    this.log = log;
    this.resources = new NodeResources(log);
    access.tls().ifPresent(tls -> tls.onRefusal(log));
    try {
      this.system = access.startMember(NodeGuardian.create(resources, build), build, settings);
    } catch (RuntimeException e) {
      resources.close();
      throw e;
    }
    CoordinatedShutdown.get(system)
        .addTask(
            CoordinatedShutdown.PhaseBeforeActorSystemTerminate(),
            "delete-uploads",
            () -> {
              resources.close();
              return CompletableFuture.completedFuture(Done.done());
            });
    ActorRef<ClusterEvent.ClusterDomainEvent> listener =
        system.systemActorOf(
            Behaviors.receiveMessage(
                event -> {
                  report(event);
                  return Behaviors.same();
                }),
            "membership",
            Props.empty());
    Cluster.get(system)
        .subscriptions()
        .tell(Subscribe.create(listener, ClusterEvent.ClusterDomainEvent.class));
  }

  /** Lets jobs run the scripts that they bring, and so any code. */
  public void allowScripts() {
    resources.allowScripts();
  }

  public Endpoint address() {
    return Endpoint.of(system.address());
  }

  /** Joins the cluster of its contacts, or starts one if it has none. Returns once it is up. */
  public void join() {
    List<Endpoint> others =
        access.contacts().stream().filter(contact -> !contact.equals(address())).toList();
    if (!others.isEmpty()) {
      // Akka would refuse another build or certificate too, but without telling the user why.
      new Connection(system, others, access.tls()).greet(build, JOIN_PATIENCE);
    }
    askToJoin(others.isEmpty() ? List.of(address()) : others);
    if (!up.completeOnTimeout(false, JOIN_PATIENCE.toSeconds(), TimeUnit.SECONDS).join()) {
      throw new IllegalStateException(
          "The cluster did not let this node in within " + JOIN_PATIENCE.toSeconds() + " s.");
    }
  }

  public void askToJoin(List<Endpoint> seeds) {
    Cluster.get(system)
        .manager()
        .tell(new JoinSeedNodes(seeds.stream().map(Endpoint::address).toList()));
  }

  /** Waits for the node to end, and throws if the cluster gave it up. */
  public void awaitEnd() {
    system.getWhenTerminated().toCompletableFuture().join();
    if (CoordinatedShutdown.get(system)
        .getShutdownReason()
        .filter(CoordinatedShutdown.clusterDowningReason()::equals)
        .isPresent()) {
      throw new IllegalStateException(
          "This node was cut off from most of the cluster, and has stopped. Start it again with --join.");
    }
  }

  @Override
  public void close() {
    ActorSystems.stop(system, LONGEST_SHUTDOWN);
    resources.close();
  }

  private void report(ClusterEvent.ClusterDomainEvent event) {
    if (event instanceof ClusterEvent.MemberUp joined) {
      if (joined.member().address().equals(system.address())) {
        up.complete(true);
      } else {
        report(joined.member(), "is in the cluster");
      }
    } else if (event instanceof ClusterEvent.UnreachableMember lost) {
      report(lost.member(), "does not answer");
    } else if (event instanceof ClusterEvent.ReachableMember found) {
      report(found.member(), "answers again");
    } else if (event instanceof ClusterEvent.MemberRemoved removed) {
      report(removed.member(), "is out of the cluster");
    }
  }

  private void report(Member member, String news) {
    log.accept("Node " + Endpoint.of(member.address()) + " " + news + ".");
  }
}
