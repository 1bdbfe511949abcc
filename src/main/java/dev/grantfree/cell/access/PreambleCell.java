package dev.grantfree.cell.access;

import static java.util.Objects.requireNonNull;

import dev.grantfree.adapt.barring.PreambleBacklog;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.device.SlotPackets;
import dev.grantfree.core.Rng;
import dev.grantfree.link.ThirdMessages;
import dev.grantfree.measure.Contention;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.SlotPrior;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One cell's random access with a signal. The preambles are a pool of pilots, in which the receiver
 * looks for those in use. Senders of one preamble get one combiner, so at most one of them is
 * decoded.
 */
final class PreambleCell extends CellWithReceiver {
  /** An opportunity that has been on the air. */
  private record Sent(
      int[] senders, int[] preambles, Conditions conditions, double sendChance, long seed) {}

  /**
   * The preambles that were detected in an opportunity, which count from the slot {@code dueAt}.
   */
  private record Load(long dueAt, int busyPreambles, double sendChance) {}

  private final Procedure procedure;

  private final long period;

  private final PreambleBacklog backlog;
  private final Optional<ThirdMessages> thirdMessages;
  private final Map<Long, Sent> unsettled = new HashMap<>();
  private final Deque<Load> notYetDue = new ArrayDeque<>();

  PreambleCell(
      int cell, RunContext run, Procedure procedure, GrantFree radio, TrainerLink trainer) {
    super(cell, run, radio, trainer);
    this.procedure = procedure;

    this.period = run.scenario().access().period(run.scenario().slot());

    this.backlog = new PreambleBacklog(procedure.settings().preambles());
    this.thirdMessages =
        run.scenario()
            .data()
            .filter(any -> !procedure.twoStep())
            .map(format -> new ThirdMessages(format, truth, receiver.catalogue().belief()));
  }

  @Override
  public OnAir transmit(long slot, SlotPackets packets, Conditions conditions, long budgetNanos) {
    // A result that comes after the response window is of no use.
    long budget =
        Math.min(budgetNanos, procedure.settings().windowEnd().toNanos() - run.slotNanos());
    if (slot % period != 0
        || (packets.sent().isEmpty() && !run.scenario().hasTraffic(slot, conditions))) {
      return () -> RandomAccessCell.decided(run, cell, slot, budget, Contention.NO_OPPORTUNITY);
    }
    long seed = Rng.split(run.scenario().seed(), "air", cell, slot);
    Sent sent =
        new Sent(
            packets.senders(),
            procedure.choose(packets.sent().size(), Rng.of(seed, "preambles")),
            conditionsOnAir.apply(conditions),
            barring.chance(),
            seed);
    unsettled.put(slot, sent);
    Transmission onAir =
        SlotGenerator.transmit(
            truth, sent.senders(), sent.preambles(), sent.conditions(), slot, seed);
    return () -> {
      trainer.saw(slot, onAir.observation());
      reviseBarring(slot, budget);
      return ended(slot, budget, onAir, SlotPrior.none(slot));
    };
  }

  @Override
  public SlotResult settled(SlotResult result, long dueAt) {
    Sent sent = unsettled.remove(result.slot());
    if (sent == null) {
      return result;
    }
    trainer.settled(result, dueAt);
    Map<Integer, List<Integer>> byPreamble =
        IntStream.range(0, sent.senders().length)
            .boxed()
            .collect(Collectors.groupingBy(position -> sent.preambles()[position]));
    long[] doneNanos = new long[sent.senders().length];
    Arrays.fill(doneNanos, Contention.UNANSWERED);
    if (result.outcome() == Outcome.ON_TIME) {
      respond(result, sent, byPreamble, doneNanos);
      if (barring.auto()) {
        notYetDue.add(
            new Load(dueAt, requireNonNull(result.score()).detected().length, sent.sendChance()));
      }
    }
    int collisions = (int) byPreamble.values().stream().filter(users -> users.size() > 1).count();
    return result.with(
        new Contention(procedure.settings().preambles(), collisions, doneNanos, true));
  }

  @Override
  public long deliveryNanos(SlotResult result, int position, int device) {
    return Math.max(LOST, requireNonNull(result.contention()).doneNanos()[position]);
  }

  @Override
  public long furtherWait(SlotResult result, int position) {
    boolean granted =
        requireNonNull(result.contention()).doneNanos()[position] == Contention.UNRESOLVED;
    return granted ? run.scenario().slotsOf(procedure.settings().handshake().toNanos()) : 0;
  }

  /**
   * Four-step access answers each preamble detected, rightly or not; two-step access only one whose
   * payload it has.
   */
  private void respond(
      SlotResult result, Sent sent, Map<Integer, List<Integer>> byPreamble, long[] doneNanos) {
    SlotScore score = requireNonNull(result.score());
    Rng messages = Rng.of(sent.seed(), "messages");
    int[] lost = score.lost();
    int responses = 0;
    for (int preamble : truth.dimensions().layout().devicesOf(score.detected())) {
      List<Integer> users = byPreamble.getOrDefault(preamble, List.of());
      if (responses == procedure.settings().grants()) {
        return;
      }
      OptionalInt winner;
      if (score.data() != null) {
        winner = firstNotLost(users, sent, lost);
      } else if (users.isEmpty() || Arrays.binarySearch(lost, preamble) >= 0) {
        winner = OptionalInt.empty();
      } else {
        winner =
            thirdMessages
                .map(
                    channel ->
                        firstNotLost(
                            users, sent, lostThirdMessages(channel, users, sent, result.slot())))
                .orElse(users.size() == 1 ? OptionalInt.of(users.get(0)) : OptionalInt.empty());
      }
      if (!procedure.twoStep()) {
        users.forEach(position -> doneNanos[position] = Contention.UNRESOLVED);
      }
      responses += winner.isPresent() || !procedure.twoStep() ? 1 : 0;
      if (winner.isPresent()) {
        doneNanos[winner.getAsInt()] =
            procedure.doneNanos(
                responses, run.slotNanos() + result.timing().latencyNanos(), messages);
      }
    }
  }

  /** Message 3 is taken to go out at the end of the response window. */
  private int[] lostThirdMessages(
      ThirdMessages channel, List<Integer> users, Sent sent, long slot) {
    int preamble = sent.preambles()[users.get(0)];
    return channel.lost(
        users.stream().mapToInt(position -> sent.senders()[position]).toArray(),
        preamble,
        sent.conditions(),
        slot + run.scenario().slotsOf(procedure.settings().windowEnd().toNanos()),
        Rng.split(sent.seed(), "message 3", preamble));
  }

  private static OptionalInt firstNotLost(List<Integer> users, Sent sent, int[] lost) {
    return users.stream()
        .mapToInt(Integer::intValue)
        .filter(position -> Arrays.binarySearch(lost, sent.senders()[position]) < 0)
        .findFirst();
  }

  private void reviseBarring(long slot, long budgetNanos) {
    while (!notYetDue.isEmpty() && notYetDue.getFirst().dueAt() <= slot) {
      Load load = notYetDue.removeFirst();
      barring.aim(
          Math.min(loadLimit(budgetNanos), procedure.bestLoad()),
          backlog.update(load.busyPreambles(), load.sendChance()));
    }
  }
}
