package dev.grantfree.run;

import static java.util.function.Function.identity;
import static java.util.stream.Collectors.toMap;

import dev.grantfree.core.Names;
import dev.grantfree.measure.Contention;
import dev.grantfree.measure.Outcome;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.measure.Timing;
import dev.grantfree.receiver.Choice;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of {@code slots.csv}. A field that has no value is empty. */
final class SlotRows {
  static final String HEADER =
      "cell,slot,outcome,senders,missed,false_alarms,error_energy,signal_energy,"
          + "period,sketch,sketch_size,layers,"
          + "budget_ms,latency_ms,recovery_ms,clock_lag_ms,queue_depth,"
          + "generated,delivered,abandoned,send_chance,preambles,collisions,wrong_delays\n";

  private static final Map<Outcome, String> OUTCOMES =
      Stream.of(Outcome.values())
          .collect(toMap(identity(), outcome -> Names.of(outcome).replace('-', '_')));

  private static final List<String> CHOICE_FIELDS =
      List.of("period", "sketch", "sketch_size", "layers");

  private SlotRows() {}

  static void append(SlotRecord slot, StringBuilder row) {
    row.append(slot.cell()).append(',').append(slot.slot()).append(',');
    row.append(OUTCOMES.get(slot.result().outcome())).append(',');
    row.append(slot.senders().length).append(',');
    appendScore(slot.score(), row);
    appendChoice(slot.result().choice(), row);
    Timing timing = slot.result().timing();
    if (slot.result().needsRecovery()) {
      appendMillis(timing.budgetNanos(), row);
      row.append(',');
    } else {
      row.append(',');
    }
    if (slot.result().choice() == null) {
      row.append(",,");
    } else {
      appendMillis(timing.latencyNanos(), row);
      row.append(',');
      appendMillis(timing.recoveryNanos(), row);
      row.append(',');
    }
    appendMillis(timing.clockLagNanos(), row);
    row.append(',');
    row.append(timing.queueDepth()).append(',');
    row.append(slot.packets().generated()).append(',');
    row.append(slot.packets().delivered()).append(',');
    row.append(slot.packets().abandoned()).append(',');
    if (slot.sendChance().isPresent()) {
      row.append((float) slot.sendChance().getAsDouble());
    }
    appendContention(slot.result().contention(), row.append(','));
    if (slot.score() != null && slot.score().wrongDelays() != null) {
      row.append(slot.score().wrongDelays().length);
    }
    row.append('\n');
  }

  private static void appendContention(@Nullable Contention contention, StringBuilder row) {
    if (contention == null) {
      row.append(",,");
    } else {
      row.append(contention.preambles()).append(',').append(contention.collisions()).append(',');
    }
  }

  private static void appendScore(@Nullable SlotScore score, StringBuilder row) {
    if (score == null) {
      row.append(",,,,");
      return;
    }
    row.append(score.missed().length).append(',').append(score.falseAlarms().length).append(',');
    row.append((float) score.errorEnergy()).append(',');
    row.append((float) score.signalEnergy()).append(',');
  }

  private static void appendChoice(@Nullable Choice choice, StringBuilder row) {
    for (String field : CHOICE_FIELDS) {
      row.append(choice == null ? "" : choice.fields().get(field)).append(',');
    }
  }

  /** To the microsecond, and by hand: String.format would take as long as waking the devices. */
  static void appendMillis(long nanos, StringBuilder row) {
    long micros = (nanos + 500) / 1000;
    row.append(micros / 1000).append('.');
    row.append(micros / 100 % 10).append(micros / 10 % 10).append(micros % 10);
  }
}
