package dev.grantfree.cli;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.jspecify.annotations.Nullable;

/**
 * What {@link PythonBridge} tells Python. Each is a line of JSON, with its type's name as "event".
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "event")
sealed interface Event {
  /** {@code total} is null where the end is not known. */
  record Progress(String stage, long done, @Nullable Long total) implements Event {}

  record Notice(String text) implements Event {}

  record Warning(String text) implements Event {}

  /** A line that a user's script or class has printed. */
  record Printed(String text) implements Event {}

  record Dashboard(String address) implements Event {}

  /** The answer to a control; {@code refusal} is null if it took effect. */
  record Controlled(@Nullable String refusal) implements Event {}

  /** What a command found, beyond the files that it wrote. */
  record Result(Object value) implements Event {}

  record Failure(String text, boolean badInput) implements Event {}

  /** The last event of a request. */
  record Done() implements Event {}
}
