package dev.grantfree.cell.station;

import static java.util.Objects.requireNonNull;

import akka.NotUsed;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.stream.javadsl.Source;
import akka.stream.typed.scaladsl.ActorSource;
import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.cell.access.CellAccess;
import dev.grantfree.cell.access.RunSetup;
import dev.grantfree.cell.access.Trainer;
import dev.grantfree.cell.clock.Pacing;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.device.Device;
import dev.grantfree.cell.device.DeviceGroup;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.cell.stream.StationOutput;
import dev.grantfree.core.Rng;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Totals;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.traffic.Arrivals;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import scala.PartialFunction;

/**
 * The actor that drives one cell, and the source of its slots. For each slot it wakes the devices
 * that are due, hears who sends, and waits for the slot's end and for the stream's demand. It does
 * not wait for the result, so several slots are under way at once.
 */
public final class BaseStation extends AbstractBehavior<BaseStation.Command> {
  /** What a base station is told. */
  public sealed interface Command {}

  /** Messages that carry nothing. */
  public enum Cue implements Command {
    /** All cells are ready, and the clock runs. */
    START,
    /** The stream has taken the last output, and can be given another. */
    DEMAND,
    /** What the station waits for may have come: the end of the slot, or of the run. */
    TICK,
    /** The run was stopped a while ago: count what is still unanswered as dropped. */
    GIVE_UP
  }

  /** The stream is done with a slot. */
  public record Received(SlotResult result) implements Command {}

  /** What a base station tells whoever started it. */
  public sealed interface Report {}

  /** Its devices have all booked their first wake-up. */
  public record Ready() implements Report {}

  /** Its slots are all settled; {@code complete} unless it was stopped early. */
  public record Finished(RunSummary.CellResults results, boolean complete) implements Report {}

  private record Connected(ActorRef<StationOutput> stream) implements Command {}

  private record Answered(Device.Answer answer) implements Command {}

  private record DeviceCrashed(Device.Crashed crash) implements Command {}

  private record Trained(TrainingResult result) implements Command {}

  /** The longest that a station sleeps, and so delays a stop or the trainer's answer. */
  private static final long LONGEST_SLEEP_NANOS = 20_000_000;

  private final int cell;
  private final RunContext run;

  private final Pacing pacing;
  private final boolean skipsSilence;
  private final boolean alone;
  private final ActorRef<Report> reportTo;
  private final RunLength length;
  private final CellTally tally;
  private final ChangeSchedule changes;
  private final DeviceGroup devices;
  private final CellAccess access;
  private final Acknowledgements acknowledgements;

  /** The step that is waiting. It is run again after each message, to see whether it can go on. */
  private Runnable waitingStep = this::reportReady;

  private @Nullable ActorRef<StationOutput> stream;
  private boolean demand;
  private long slot;
  private long wokenNanos;
  private long slotsSent;
  private long silentUntil;
  private boolean complete;
  private boolean finished;

  private BaseStation(
      ActorContext<Command> context,
      int cell,
      RunSetup setup,
      RunContext run,
      ActorRef<Report> reportTo,
      ActorRef<Trainer.Command> trainerActor) {
    super(context);
    this.cell = cell;
    this.run = run;

    this.pacing = run.pacing();
    this.skipsSilence = pacing.skipsSilence(setup.traffic());
    this.alone = run.cells().size() == 1;
    this.reportTo = reportTo;
    this.length = RunLength.of(setup);
    this.tally =
        new CellTally(
            setup.scenario().cell().devices(), run.rings(), setup.scenario().classes().names());
    this.changes = new ChangeSchedule(cell, setup, run);
    Scenario scenario = setup.scenario();
    ActorRef<Device.Answer> answers = context.messageAdapter(Device.Answer.class, Answered::new);
    ActorRef<Device.Crashed> crashes =
        context.messageAdapter(Device.Crashed.class, DeviceCrashed::new);
    List<Device.Common> rules =
        scenario.classes().all().stream()
            .map(
                own ->
                    new Device.Common(
                        answers,
                        crashes,
                        Rng.split(scenario.seed(), "devices", cell),
                        rng -> setup.scheme().backoff(own.first(), rng),
                        own.traffic().deviceQueue()))
            .toList();
    this.devices =
        new DeviceGroup(
            context,
            scenario.classes(),
            rules,
            setup.scheme().period(),
            setup.scheme()::repetitions,
            changes.traffic());
    ActorRef<TrainingResult> replyTo = context.messageAdapter(TrainingResult.class, Trained::new);
    this.access =
        setup
            .scheme()
            .open(cell, run, tally, round -> trainerActor.tell(new Trainer.Train(round, replyTo)));
    this.acknowledgements = new Acknowledgements(cell, run, setup.scheme(), devices, tally, access);
  }

  /** A station's failure is reported as the run's, and needs no stack trace on the screen. */
  public static Behavior<Command> create(
      int cell,
      RunSetup setup,
      RunContext run,
      ActorRef<Report> reportTo,
      ActorRef<Trainer.Command> trainer) {
    Behavior<Command> station =
        Behaviors.setup(context -> new BaseStation(context, cell, setup, run, reportTo, trainer));
    return Behaviors.supervise(station)
        .onFailure(SupervisorStrategy.stop().withLogLevel(Level.INFO));
  }

  /**
   * The station's slots. It is never more than one ahead of the demand: simulating further ahead
   * would need another thread, which on two cores loses more slots than it saves.
   */
  public static Source<StationOutput, NotUsed> source(ActorRef<Command> station) {
    // This uses the Scala ActorSource, as the Java one throws and catches two exceptions for each
    // slot.
    return ActorSource.<StationOutput, Command>actorRefWithBackpressure(
            station, Cue.DEMAND, PartialFunction.empty(), PartialFunction.empty())
        .asJava()
        .mapMaterializedValue(
            stream -> {
              station.tell(new Connected(stream));
              return NotUsed.getInstance();
            });
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Answered.class, message -> resumeAfter(() -> devices.answered(message.answer())))
        .onMessage(
            Received.class,
            message -> resumeAfter(() -> acknowledgements.received(message.result())))
        .onMessageEquals(Cue.DEMAND, () -> resumeAfter(() -> demand = true))
        .onMessageEquals(Cue.TICK, () -> resumeAfter(() -> {}))
        .onMessage(Trained.class, message -> resumeAfter(() -> access.trained(message.result())))
        .onMessage(DeviceCrashed.class, message -> resumeAfter(() -> onCrash(message.crash())))
        .onMessage(Connected.class, message -> resumeAfter(() -> onConnected(message.stream())))
        .onMessageEquals(Cue.START, () -> resumeAfter(this::onStart))
        .onMessageEquals(Cue.GIVE_UP, () -> resumeAfter(this::onGiveUp))
        .build();
  }

  private Behavior<Command> resumeAfter(Runnable handler) {
    handler.run();
    waitingStep.run();
    // Returning "this" would make the supervisor wrap the behaviour anew for every message.
    return Behaviors.same();
  }

  private void onCrash(Device.Crashed crash) {
    run.incidents().report("A device crashed, and its packets were abandoned");
    devices.crashed(crash.device());
  }

  private void onConnected(ActorRef<StationOutput> entrance) {
    stream = entrance;
    demand = true;
  }

  private void onStart() {
    access.start();
    waitingStep = this::beginSlot;
  }

  private void onGiveUp() {
    if (!finished) {
      complete &= acknowledgements.allSettled();
      acknowledgements.giveUp();
      waitingStep = this::finish;
    }
  }

  private void goTo(Runnable step) {
    waitingStep = step;
    step.run();
  }

  private void reportReady() {
    if (devices.allAnswered() && stream != null) {
      reportTo.tell(new Ready());
      goTo(() -> {});
    }
  }

  private void beginSlot() {
    if (maySkip()) {
      slot = Math.max(slot, Math.min(devices.nextWake(), acknowledgements.firstOverdue()));
    }
    complete = slot >= length.end() || (slot >= length.traceEnd() && noPacketsLeft());
    if (complete || run.controls().stopped()) {
      goTo(this::endOutput);
    } else if (!pacing.waitsForResult(acknowledgements.firstOverdue() <= slot)) {
      wokenNanos = run.lateness().airTime();
      boolean newTraffic = changes.advanceTo(slot);
      devices.wake(slot, changes.traffic(), newTraffic, access.barring().chance());
      goTo(this::transmit);
    } else {
      passTimeUntil(slot);
    }
  }

  /** Lets the virtual clock reach the start of a slot, so that the results due by then come. */
  private void passTimeUntil(long start) {
    if (demand && silentUntil < start) {
      silentUntil = start;
      emit(new StationOutput.Silence(cell, start * run.slotNanos()));
    }
  }

  private boolean maySkip() {
    return skipsSilence && !access.barring().needsEverySlot();
  }

  private boolean noPacketsLeft() {
    return !acknowledgements.carriesPackets() && devices.nextWake() == Arrivals.NEVER;
  }

  private void transmit() {
    if (!devices.allAnswered()) {
      return;
    }
    SlotPackets packets = devices.endSlot();
    if (maySkip() && packets.isEmpty()) {
      slot++;
      goTo(this::beginSlot);
      return;
    }
    acknowledgements.expect(slot, packets, changes);
    CellAccess.OnAir onAir =
        access.transmit(slot, packets, changes.conditions(), changes.budgetNanos());
    slotsSent = slot + 1;
    long endNanos = slotsSent * run.slotNanos();
    long wait = pacing.waitUntil(endNanos, run.clock());
    run.lateness().simulatedSince(wokenNanos);
    // With nothing else to do, a station sleeps on its thread: an alarm would wake two threads.
    while (wait > 0
        && wait <= LONGEST_SLEEP_NANOS
        && alone
        && demand
        && acknowledgements.awaitsOnly(slot)) {
      run.clock().sleep(wait);
      wait = pacing.waitUntil(endNanos, run.clock());
    }
    if (wait > 0) {
      ActorRef<Command> self = getContext().getSelf();
      run.clock().after(wait, () -> self.tell(Cue.TICK));
    }
    goTo(() -> endSlot(onAir, endNanos));
  }

  private void endSlot(CellAccess.OnAir onAir, long endNanos) {
    if (access.usesEarlierSlots()
        && pacing.waitsForResult(acknowledgements.firstOverdue() <= slot + 1)) {
      passTimeUntil(slot + 1);
    } else if (demand && pacing.waitUntil(endNanos, run.clock()) == 0 && !access.holdsUp(slot)) {
      emit(onAir.end());
      silentUntil = ++slot;
      goTo(this::beginSlot);
    }
  }

  private void endOutput() {
    if (demand) {
      emit(new StationOutput.Silence(cell, Long.MAX_VALUE));
      goTo(this::finish);
    }
  }

  private void finish() {
    if (!finished && acknowledgements.allSettled()) {
      finished = true;
      Totals totals =
          tally.totals(complete ? length.passed(slotsSent) : slotsSent, acknowledgements.pending());
      reportTo.tell(new Finished(new RunSummary.CellResults(cell, totals), complete));
    }
  }

  private void emit(StationOutput output) {
    demand = false;
    requireNonNull(stream).tell(output);
  }
}
