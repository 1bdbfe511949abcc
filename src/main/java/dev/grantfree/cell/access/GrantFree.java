package dev.grantfree.cell.access;

import akka.NotUsed;
import akka.actor.typed.Behavior;
import akka.stream.javadsl.Flow;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.cell.context.RunContext;
import dev.grantfree.cell.stream.ReceiverSetup;
import dev.grantfree.cell.stream.RecoveryStream;
import dev.grantfree.cell.stream.StationOutput;
import dev.grantfree.core.Rng;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.measure.CellTally;
import dev.grantfree.measure.FalseAlarmCheck;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.SlotResult;
import dev.grantfree.measure.Totals;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Each device sends its own pilot in any slot, and the base station recovers who did. */
public record GrantFree(TrueUplink truth, ReceiverSetup receiver) implements AccessScheme {

  public static GrantFree of(ReceiverSetup receiver) {
    return new GrantFree(
        receiver.scenario().trueUplink(receiver.catalogue().belief().pilots()), receiver);
  }

  @Override
  public long period() {
    return 1;
  }

  @Override
  public long slotsUntilOverdue(long budgetNanos) {
    return 1 + receiver.scenario().slotsOf(budgetNanos);
  }

  @Override
  public long backoff(int device, Rng rng) {
    return 1L + rng.nextInt(receiver.scenario().classes().of(device).traffic().backoff());
  }

  @Override
  public long longestBackoff() {
    return receiver.scenario().classes().all().stream()
        .mapToInt(own -> own.traffic().backoff())
        .max()
        .orElseThrow();
  }

  @Override
  public int retries(int device) {
    return receiver.scenario().classes().of(device).traffic().retries();
  }

  @Override
  public int repetitions(int device) {
    return receiver.scenario().classes().of(device).repetitions();
  }

  @Override
  public CellAccess open(
      int cell, RunContext run, CellTally tally, Consumer<TrainingRequest> trainer) {
    return new GrantFreeCell(cell, run, this, new TrainerLink(cell, run, receiver, tally, trainer));
  }

  @Override
  public Flow<StationOutput, SlotResult, NotUsed> stream(RunContext run, Executor workers) {
    return RecoveryStream.create(run, receiver, workers);
  }

  @Override
  public Behavior<Trainer.Command> trainer() {
    double cpuShare = receiver.pacing().trainerShare();
    return Trainer.create(round -> receiver.trainer().train(round, cpuShare));
  }

  @Override
  public Optional<ReceiverSetup> recovery() {
    return Optional.of(receiver);
  }

  @Override
  public List<String> warnings(Totals results) {
    List<String> warnings = new ArrayList<>();
    // With no figure of its own, it reads the same from every node of a cluster, and is shown once.
    if (FalseAlarmCheck.fails(results.falseAlarms(), receiver.scenario().receiver().falseAlarm())) {
      warnings.add(
          "false alarms are clearly over twice receiver.false-alarm: "
              + FalseAlarmCheck.EXPLANATION);
    }
    double senders = results.sums().of(Measures.MISSED_DETECTION).denominator();
    boolean outnumbered = senders > 0 && results.falseAlarms().sumA() > senders;
    if (outnumbered && receiver.scenario().deliversByDetection()) {
      warnings.add(
          "false alarms outnumber the senders, and cost nothing while delivered means only detected in time; lower receiver.false-alarm, or add a data phase with data.symbols");
    }
    return warnings;
  }
}
