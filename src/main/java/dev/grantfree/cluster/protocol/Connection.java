package dev.grantfree.cluster.protocol;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.AskPattern;
import dev.grantfree.core.BadInputException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Asks a cluster through one of its nodes, and through another when that one stops answering. */
public final class Connection {
  private static final Duration ANSWER_TIME = Duration.ofSeconds(3);
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final Duration RETRY_PAUSE = Duration.ofMillis(200);

  private final ActorSystem<?> system;
  private final List<Endpoint> known;
  private final Map<Endpoint, ActorRef<Request>> guardians = new ConcurrentHashMap<>();
  private final Optional<Tls> tls;
  private volatile Endpoint contact;

  /** The nodes of the latest roster. */
  private volatile List<Endpoint> working = List.of();

  /** Why the cluster is lost. What one thread has found out, the others need not wait for. */
  private volatile @Nullable String loss;

  public Connection(ActorSystem<?> system, List<Endpoint> contacts, Optional<Tls> tls) {
    this.system = system;
    this.tls = tls;
    this.known = new CopyOnWriteArrayList<>(contacts);
    this.contact = contacts.get(0);
  }

  /** Makes first contact, and refuses a cluster of another build. */
  public void greet(String build, Duration patience) {
    // A refused certificate ends the wait, once every contact has had its turn.
    Reply.Roster roster =
        roster(patience, () -> refusal().isPresent() && known.indexOf(contact) == 0)
            .orElseThrow(() -> new IllegalStateException(refusal().orElseGet(this::whySilent)));
    if (!roster.build().equals(build)) {
      throw BadInputException.formatted(
          "The cluster at %s runs another version of grantfree (build %s; this is %s). Use the same archive on every machine.",
          contact, roster.build(), build);
    }
  }

  /**
   * The nodes that can take work now; at least one.
   *
   * @throws ClusterLostException if every node has stopped, or none answers for long
   */
  public List<String> nodes() {
    if (loss == null) {
      Optional<Reply.Roster> roster = roster(PATIENCE, () -> loss != null || allHaveStopped());
      if (roster.isPresent()) {
        return roster.get().nodes();
      }
    }
    throw new ClusterLostException("The cluster is lost: " + causeOfLoss());
  }

  /** Empty if no answer came in time. */
  public Optional<Reply> ask(Function<ActorRef<Reply>, Request> request) {
    return ask(contact, request);
  }

  public void tell(Request request) {
    guardianAt(contact).tell(request);
  }

  public static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  public static CancellationException interrupted() {
    Thread.currentThread().interrupt();
    return new CancellationException("Stopped while waiting for the cluster.");
  }

  private Optional<String> refusal() {
    return tls.flatMap(Tls::lastRefusal);
  }

  private String whySilent() {
    return contact.isListening()
        ? contact
            + " does not answer as a node. Check that both sides use the same --tls file, that it is the address"
            + " which the node printed, and that the node can reach "
            + Endpoint.of(system.address())
            + "."
        : "No node listens at " + contact + ".";
  }

  /** A refused connection shows that a node has ended, where silence may be the network's fault. */
  private boolean allHaveStopped() {
    return working.stream().allMatch(node -> node.probe() == Endpoint.Probe.REFUSED)
        && known.stream().noneMatch(Endpoint::isListening);
  }

  private synchronized String causeOfLoss() {
    if (loss == null) {
      loss =
          allHaveStopped()
              ? "all its nodes have stopped. Nodes stop themselves when they are left without a majority."
              : "no node has answered for "
                  + PATIENCE.toSeconds()
                  + " s."
                  + refusal().map(reason -> " " + reason).orElse("");
    }
    return loss;
  }

  /** Asks one node after another, until the patience is used up or more asking is hopeless. */
  private Optional<Reply.Roster> roster(Duration patience, BooleanSupplier hopeless) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < patience.toNanos()) {
      Endpoint asked = contact;
      if (ask(asked, Request.Hello::new).orElse(null) instanceof Reply.Roster roster
          && !roster.nodes().isEmpty()) {
        remember(roster.nodes());
        return Optional.of(roster);
      }
      moveOnFrom(asked);
      if (hopeless.getAsBoolean()) {
        break;
      }
      pause(RETRY_PAUSE);
    }
    return Optional.empty();
  }

  private synchronized void remember(List<String> nodes) {
    working = nodes.stream().map(Endpoint::parse).toList();
    working.stream().filter(node -> !known.contains(node)).forEach(known::add);
  }

  private synchronized void moveOnFrom(Endpoint silent) {
    if (contact.equals(silent)) {
      contact = known.get((known.indexOf(silent) + 1) % known.size());
    }
  }

  private Optional<Reply> ask(Endpoint node, Function<ActorRef<Reply>, Request> request) {
    try {
      return Optional.of(
          AskPattern.<Request, Reply>ask(
                  guardianAt(node), request::apply, ANSWER_TIME, system.scheduler())
              .toCompletableFuture()
              .get());
    } catch (ExecutionException timedOut) {
      return Optional.empty();
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  private ActorRef<Request> guardianAt(Endpoint node) {
    return guardians.computeIfAbsent(
        node, unused -> ActorRefResolver.get(system).resolveActorRef(node.address() + "/user"));
  }
}
