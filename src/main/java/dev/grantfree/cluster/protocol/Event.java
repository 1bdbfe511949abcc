package dev.grantfree.cluster.protocol;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.grantfree.adapt.controller.Rating;
import dev.grantfree.cell.observer.Change;
import dev.grantfree.cell.observer.RunInfo;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.core.BadInputException;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.TrainerRound;
import dev.grantfree.study.sweep.TrialResult;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** What a running job reports. The last is {@link Finished}, {@link Measured} or {@link Failed}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface Event {
  record Notice(String text) implements Event {}

  record Training(double fraction) implements Event {}

  /** The first slot is near; {@code models} holds the text of each model file, by name. */
  record Started(RunInfo info, Map<String, String> models) implements Event {}

  record Slot(SlotRecord slot) implements Event {}

  record Ratings(int cell, List<Rating> entries) implements Event {}

  record Retrained(TrainerRound round) implements Event {}

  record Changed(Change change) implements Event {}

  record Finished(RunSummary summary) implements Event {}

  record Measured(TrialResult result) implements Event {}

  record Failed(Cause cause, String message) implements Event {
    enum Cause {
      BAD_INPUT,
      STOPPED,
      FAULT
    }

    public static Failed of(Throwable failure) {
      BadInputException badInput = ExceptionUtils.throwableOfType(failure, BadInputException.class);
      if (badInput != null) {
        return new Failed(Cause.BAD_INPUT, String.valueOf(badInput.getMessage()));
      }
      return failure instanceof CancellationException
          ? new Failed(Cause.STOPPED, String.valueOf(failure.getMessage()))
          : new Failed(Cause.FAULT, ExceptionUtils.getRootCauseMessage(failure));
    }

    public RuntimeException asException(String node) {
      return switch (cause) {
        case BAD_INPUT -> new BadInputException(message + " (on node " + node + ")");
        case STOPPED -> new CancellationException(message);
        case FAULT -> new IllegalStateException("The work failed on node " + node + ": " + message);
      };
    }
  }
}
