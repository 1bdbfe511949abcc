package dev.grantfree.cell;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunSummary;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.slf4j.event.Level;

/** The top actor: it starts the stream, the trainer and all stations, and gathers their results. */
final class Network extends AbstractBehavior<NetworkProtocol> {
  /** How long a stopped run waits for the slots that are under way. */
  private static final Duration GRACE = Duration.ofSeconds(10);

  private final Shared shared;
  private final RunInfo info;
  private final CompletableFuture<RunSummary> outcome;
  private final List<ActorRef<StationProtocol>> stations = new ArrayList<>();
  private final List<NetworkProtocol.Finished> finished = new ArrayList<>();
  private int ready;

  private Network(
      ActorContext<NetworkProtocol> context,
      Shared shared,
      RunInfo info,
      Behavior<TrainerProtocol> trainer,
      CompletableFuture<RunSummary> outcome) {
    super(context);
    this.shared = shared;
    this.info = info;
    this.outcome = outcome;
    BaseStation.Links links =
        new BaseStation.Links(
            context.getSelf(),
            context.spawn(trainer, "trainer"),
            RecoveryStream.start(context.getSystem(), shared, outcome::completeExceptionally));
    for (int cell : shared.cells()) {
      Props thread = DispatcherSelector.fromConfig(shared.dispatchers().ofCell(stations.size()));
      ActorRef<StationProtocol> station =
          context.spawn(quiet(BaseStation.create(cell, shared, links)), "cell-" + cell, thread);
      context.watch(station);
      stations.add(station);
    }
  }

  static Behavior<NetworkProtocol> create(
      Shared shared,
      RunInfo info,
      Behavior<TrainerProtocol> trainer,
      CompletableFuture<RunSummary> outcome) {
    return Behaviors.setup(context -> new Network(context, shared, info, trainer, outcome));
  }

  @Override
  public Receive<NetworkProtocol> createReceive() {
    return newReceiveBuilder()
        .onMessage(NetworkProtocol.Ready.class, unused -> onReady())
        .onMessage(NetworkProtocol.Finished.class, this::onFinished)
        .onMessage(NetworkProtocol.Stopping.class, unused -> onStopping())
        .onSignal(ChildFailed.class, failed -> fail(failed.getCause()))
        .build();
  }

  private Behavior<NetworkProtocol> onReady() {
    if (++ready < stations.size()) {
      return this;
    }
    try {
      shared.observer().onStart(info);
    } catch (RuntimeException refused) {
      return fail(refused);
    }
    if (!shared.setup().virtual()) {
      // Start-up leaves garbage, and young actors, that would cost the first deadlines.
      System.gc();
    }
    shared.clock().start();
    stations.forEach(station -> station.tell(StationProtocol.Cue.START));
    return this;
  }

  private Behavior<NetworkProtocol> onFinished(NetworkProtocol.Finished cell) {
    finished.add(cell);
    if (finished.size() == stations.size()) {
      outcome.complete(
          new RunSummary(
              finished.stream().allMatch(NetworkProtocol.Finished::complete),
              info.kernel(),
              shared.clock().now(),
              Stream.concat(info.warnings().stream(), shared.incidents().lines().stream()).toList(),
              finished.stream().map(NetworkProtocol.Finished::results).toList()));
    }
    return this;
  }

  private Behavior<NetworkProtocol> onStopping() {
    for (ActorRef<StationProtocol> station : stations) {
      station.tell(StationProtocol.Cue.TICK);
      getContext().scheduleOnce(GRACE, station, StationProtocol.Cue.GIVE_UP);
    }
    return this;
  }

  private Behavior<NetworkProtocol> fail(Throwable cause) {
    outcome.completeExceptionally(cause);
    return this;
  }

  /** A station's failure is reported as the run's, and needs no stack trace on the screen. */
  private static Behavior<StationProtocol> quiet(Behavior<StationProtocol> station) {
    return Behaviors.supervise(station)
        .onFailure(SupervisorStrategy.stop().withLogLevel(Level.INFO));
  }
}
