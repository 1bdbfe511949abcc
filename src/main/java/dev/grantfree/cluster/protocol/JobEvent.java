package dev.grantfree.cluster.protocol;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.grantfree.cell.observer.RunEvent;
import dev.grantfree.cell.observer.RunSummary;
import dev.grantfree.core.BadInputException;
import dev.grantfree.study.sweep.TrialResult;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * What a running job reports. The last is {@link CellsDone}, {@link Measured} or {@link Failed}.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
public sealed interface JobEvent {
  record Notice(String text) implements JobEvent {}

  /** The text of each model file, by its name. It comes before the run's start. */
  record Models(Map<String, String> files) implements JobEvent {}

  record Observed(RunEvent event) implements JobEvent {}

  record CellsDone(RunSummary summary) implements JobEvent {}

  record Measured(TrialResult result) implements JobEvent {}

  record Failed(Cause cause, String message) implements JobEvent {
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
