package dev.grantfree.cell;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.trainer.TrainingResult;
import dev.grantfree.cell.StationProtocol.Cue;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.core.Rng;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.Totals;
import dev.grantfree.radio.Transmission;
import dev.grantfree.scenario.Overflow;
import dev.grantfree.scenario.ReceiverSettings;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The actor that drives one cell. For each slot it wakes the devices that are due, hears who sends,
 * waits for the slot's end, and offers what its antennas received to the recovery stream. It does
 * not wait for the result, so several slots are under way at once.
 *
 * <p>The clocks differ only in what is waited for. In real time that is the wall clock. The virtual
 * clock waits instead for whatever the next slot depends on: results, and the trainer.
 */
final class BaseStation {
  /** Whom a station talks to. */
  record Links(
      ActorRef<NetworkProtocol> network,
      ActorRef<TrainerProtocol> trainer,
      Consumer<Offer> stream) {}

  private enum Phase {
    ROLL_CALL,
    READY,
    BETWEEN_SLOTS,
    /** Devices have been woken, and not all have answered. */
    CALLING,
    /** The senders are known, and the slot has not been offered yet. */
    ON_AIR,
    DRAINING,
    FINISHED
  }

  private final int cell;
  private final Shared shared;
  private final Setup setup;
  private final Links links;
  private final ActorRef<StationProtocol> self;
  private final Horizon horizon;
  private final int mostUnanswered;
  private final CellTally tally;
  private final ChangeSchedule script;
  private final Population population;
  private final Ledger ledger;
  private final TrainerLink trainer;
  private Phase phase = Phase.ROLL_CALL;
  private long slot;
  private long reached;
  private long silentUntil;
  private @Nullable Transmission onAir;
  private boolean complete;
  private boolean givingUp;

  private BaseStation(ActorContext<StationProtocol> context, int cell, Shared shared, Links links) {
    this.cell = cell;
    this.shared = shared;
    this.setup = shared.setup();
    this.links = links;
    this.self = context.getSelf();
    this.horizon = Horizon.of(setup);
    this.mostUnanswered = mostUnanswered(shared);
    this.tally = new CellTally(setup.uplink().devices(), shared.rings());
    this.script = new ChangeSchedule(cell, setup, shared.controls(), shared.observer());
    this.population = new Population(spawnDevices(context, cell, setup.scenario()));
    this.ledger = new Ledger(cell, setup.scenario(), population, tally, shared.observer());
    ActorRef<TrainingResult> replyTo =
        context.messageAdapter(TrainingResult.class, StationProtocol.Trained::new);
    this.trainer =
        new TrainerLink(
            cell,
            shared,
            tally,
            round -> links.trainer().tell(new TrainerProtocol.Train(round, replyTo)));
    population.wake(Wake.ROLL_CALL, script.traffic(), true);
  }

  static Behavior<StationProtocol> create(int cell, Shared shared, Links links) {
    return Behaviors.setup(
        context ->
            Behaviors.receiveMessage(new BaseStation(context, cell, shared, links)::receive));
  }

  private Behavior<StationProtocol> receive(StationProtocol message) {
    if (message instanceof StationProtocol.Answer answer) {
      population.answered(answer);
    } else if (message instanceof StationProtocol.Result result) {
      ledger.answer(result);
    } else if (message instanceof StationProtocol.Trained trained) {
      trainer.answered(trained.result());
    } else if (message instanceof StationProtocol.DeviceCrashed crash) {
      shared.incidents().report("A device crashed, and its packets were abandoned");
      population.crashed(crash.device());
    } else if (message == Cue.START) {
      trainer.list(0);
      phase = Phase.BETWEEN_SLOTS;
    } else if (message == Cue.GIVE_UP) {
      givingUp = true;
    }
    Phase before;
    do {
      before = phase;
      phase = step();
    } while (phase != before);
    return Behaviors.same();
  }

  /** Goes on to the next phase, or stays in this one until a message changes something. */
  private Phase step() {
    return switch (phase) {
      case ROLL_CALL -> population.allAnswered() ? reportReady() : phase;
      case BETWEEN_SLOTS -> beginSlot();
      case CALLING -> population.allAnswered() ? transmit() : phase;
      case ON_AIR -> endSlot();
      case DRAINING -> drain();
      case READY, FINISHED -> phase;
    };
  }

  private Phase reportReady() {
    links.network().tell(new NetworkProtocol.Ready());
    return Phase.READY;
  }

  private Phase beginSlot() {
    if (setup.skipsSilence()) {
      slot = Math.max(slot, Math.min(population.nextWake(), ledger.firstOverdue()));
    }
    complete = slot >= horizon.end() || (slot >= horizon.traceEnd() && noPacketsLeft());
    if (complete || shared.controls().stopped()) {
      links.stream().accept(new Offer.Silence(cell, Long.MAX_VALUE));
      return Phase.DRAINING;
    }
    if (setup.virtual() && ledger.firstOverdue() <= slot) {
      if (silentUntil < slot) {
        silentUntil = slot;
        links.stream().accept(new Offer.Silence(cell, slot * setup.slotNanos()));
      }
      return phase;
    }
    boolean newTraffic = script.advanceTo(slot);
    population.wake(slot, script.traffic(), newTraffic);
    return Phase.CALLING;
  }

  private boolean noPacketsLeft() {
    return !ledger.carriesPackets() && population.nextWake() == Calendar.NEVER;
  }

  private Phase transmit() {
    Population.Turnout turnout = population.turnout();
    if (setup.skipsSilence() && turnout.uneventful()) {
      slot++;
      return Phase.BETWEEN_SLOTS;
    }
    int[] senders = ledger.enter(slot, turnout, script);
    Rng air = Rng.of(setup.scenario().seed(), "air", cell, slot);
    onAir = setup.uplink().transmit(senders, script.conditions(), air);
    reached = slot + 1;
    if (!slotHasEnded()) {
      shared.clock().at(reached * setup.slotNanos(), () -> self.tell(Cue.TICK));
    }
    return Phase.ON_AIR;
  }

  private Phase endSlot() {
    if (givingUp) {
      return Phase.DRAINING;
    }
    if (!slotHasEnded() || ledger.unanswered() > mostUnanswered || trainer.holdsUp(slot)) {
      return phase;
    }
    Transmission ended = requireNonNull(onAir);
    Catalogue catalogue = trainer.catalogueFor(slot);
    links.stream()
        .accept(
            new Offer.Slot(
                cell,
                slot,
                reached * setup.slotNanos(),
                script.budgetNanos(),
                ended.observation(),
                catalogue,
                trainer.lessonFrom(slot, ended.observation()),
                ended.signal(),
                self));
    slot++;
    silentUntil = slot;
    return Phase.BETWEEN_SLOTS;
  }

  private boolean slotHasEnded() {
    return setup.virtual() || shared.clock().now() >= reached * setup.slotNanos();
  }

  private Phase drain() {
    if (givingUp && ledger.unanswered() > 0) {
      complete = false;
      ledger.giveUp();
    }
    if (ledger.unanswered() > 0) {
      return phase;
    }
    Totals totals =
        tally.totals(complete ? horizon.passed(reached) : reached, population.pending());
    links.network().tell(new NetworkProtocol.Finished(new RunSummary.Cell(cell, totals), complete));
    return Phase.FINISHED;
  }

  /**
   * The slots that a cell may have in the stream. In real time under backpressure, this is what
   * holds the clock back. Otherwise it leaves room for a full queue and all batches, and only keeps
   * memory flat when the stream itself cannot keep up.
   */
  private static int mostUnanswered(Shared shared) {
    ReceiverSettings receiver = shared.setup().scenario().receiver();
    int workers = shared.setup().workers();
    boolean holdsBack = !shared.setup().virtual() && receiver.overflow() == Overflow.BACKPRESSURE;
    return receiver.queue()
        + (holdsBack ? workers / shared.cells().size() : 2 * workers * Scheduler.LARGEST_BATCH);
  }

  private static List<ActorRef<Wake>> spawnDevices(
      ActorContext<StationProtocol> context, int cell, Scenario scenario) {
    Device.Rules rules =
        new Device.Rules(
            context.getSelf(),
            Rng.split(scenario.seed(), "devices", cell),
            scenario.traffic().backoff(),
            scenario.traffic().deviceQueue());
    return IntStream.range(0, scenario.cell().devices())
        .mapToObj(
            id ->
                context.spawn(
                    Device.create(id, rules),
                    Integer.toString(id),
                    DispatcherSelector.sameAsParent()))
        .toList();
  }
}
