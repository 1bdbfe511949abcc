package dev.grantfree.cell;

import static java.util.Objects.requireNonNull;

import akka.NotUsed;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.stream.ActorAttributes;
import akka.stream.javadsl.Keep;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.access.Trainer;
import dev.grantfree.cell.context.LatenessDiagnosis;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cell.station.BaseStation;
import dev.grantfree.cell.station.BaseStation.Finished;
import dev.grantfree.cell.stream.StationOutput;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Totals;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The top actor: it joins the stations to the stream and the trainer, and gathers their results.
 */
public final class Network extends AbstractBehavior<Network.Command> {
  /** What the network is told. */
  public sealed interface Command {}

  private record Reported(BaseStation.Report report) implements Command {}

  /** The run has been asked to stop. */
  record Stopping() implements Command {}

  /** How long a stopped run waits for the slots that are under way. */
  private static final Duration GRACE = Duration.ofSeconds(10);

  private final RunSetup setup;
  private final RunContext run;
  private final RunInfo info;
  private final CompletableFuture<RunSummary> outcome;
  private final Map<Integer, ActorRef<BaseStation.Command>> stations = new LinkedHashMap<>();
  private final List<Finished> finished = new ArrayList<>();
  private int ready;

  private Network(
      ActorContext<Command> context,
      RunSetup setup,
      RunContext run,
      RunInfo info,
      Behavior<Trainer.Command> trainer,
      CompletableFuture<RunSummary> outcome) {
    super(context);
    this.setup = setup;
    this.run = run;
    this.info = info;
    this.outcome = outcome;
    ActorRef<Trainer.Command> trainerActor = context.spawn(trainer, "trainer");
    ActorRef<BaseStation.Report> reports =
        context.messageAdapter(BaseStation.Report.class, Reported::new);
    for (int cell : run.cells()) {
      Props thread = DispatcherSelector.fromConfig(Dispatchers.of(run).ofCell(stations.size()));
      var station =
          context.spawn(
              BaseStation.create(cell, setup, run, reports, trainerActor), "cell-" + cell, thread);
      context.watch(station);
      stations.put(cell, station);
    }
    startStream(context.getSystem());
  }

  static Behavior<Command> create(
      RunSetup setup,
      RunContext run,
      RunInfo info,
      Behavior<Trainer.Command> trainer,
      CompletableFuture<RunSummary> outcome) {
    return Behaviors.setup(context -> new Network(context, setup, run, info, trainer, outcome));
  }

  /** Starts the stream that takes each slot from its station, through the receiver, and back. */
  private void startStream(ActorSystem<?> system) {
    List<Source<StationOutput, NotUsed>> slots =
        stations.values().stream().map(BaseStation::source).toList();
    var unused =
        slots
            .get(0)
            .mergeAll(slots.subList(1, slots.size()), false)
            .via(setup.scheme().stream(run, Dispatchers.of(run).recoveries(system)))
            .toMat(Sink.foreach(this::returnToStation), Keep.right())
            .withAttributes(ActorAttributes.dispatcher(Dispatchers.of(run).ofStream()))
            .run(system)
            .handle((done, failure) -> failure != null && outcome.completeExceptionally(failure));
  }

  private void returnToStation(SlotResult result) {
    requireNonNull(stations.get(result.cell())).tell(new BaseStation.Received(result));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(
            Reported.class,
            message -> message.report() instanceof Finished cell ? onFinished(cell) : onReady())
        .onMessage(Stopping.class, unused -> onStopping())
        .onSignal(ChildFailed.class, failed -> fail(failed.getCause()))
        .build();
  }

  private Behavior<Command> onReady() {
    if (++ready < stations.size()) {
      return this;
    }
    try {
      run.observer().onEvent(new RunEvent.Started(info));
    } catch (RuntimeException refused) {
      return fail(refused);
    }
    if (run.pacing().isRealTime()) {
      // Collecting start-up's garbage and young actors later would cost the first deadlines.
      System.gc();
      run.clock().host().start();
    }
    run.clock().start();
    stations.values().forEach(station -> station.tell(BaseStation.Cue.START));
    return this;
  }

  private Behavior<Command> onFinished(Finished cell) {
    finished.add(cell);
    if (finished.size() == stations.size()) {
      List<RunSummary.CellResults> results = finished.stream().map(Finished::results).toList();
      Totals total = RunSummary.total(results);
      outcome.complete(
          new RunSummary(
              finished.stream().allMatch(Finished::complete),
              info.kernel(),
              run.clock().now(),
              Stream.of(
                      info.warnings(),
                      run.incidents().lines(),
                      setup.scheme().warnings(total),
                      lateness(total))
                  .flatMap(List::stream)
                  .toList(),
              results,
              LatenessDiagnosis.floor(run.scenario(), total.slots(), run.clock().host())));
    }
    return this;
  }

  private List<String> lateness(Totals total) {
    return run.pacing().isRealTime()
        ? run
            .lateness()
            .warning(run.scenario(), stations.size(), total.slots(), run.clock().host())
            .stream()
            .toList()
        : List.of();
  }

  private Behavior<Command> onStopping() {
    for (ActorRef<BaseStation.Command> station : stations.values()) {
      station.tell(BaseStation.Cue.TICK);
      getContext().scheduleOnce(GRACE, station, BaseStation.Cue.GIVE_UP);
    }
    return this;
  }

  private Behavior<Command> fail(Throwable cause) {
    outcome.completeExceptionally(cause);
    return this;
  }
}
