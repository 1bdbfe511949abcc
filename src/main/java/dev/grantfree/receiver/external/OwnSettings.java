package dev.grantfree.receiver.external;

import dev.grantfree.io.config.Section;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What only a user's own detector or channel reads.
 *
 * @param options {@code receiver.options} or {@code cell.channel-options}, as numbers, texts,
 *     booleans, lists and maps
 * @param interpreter of a script; empty for {@code auto}
 * @param timeout for each answer of a script
 * @param work a script's multiply-adds a slot, where it states none itself
 */
public record OwnSettings(
    Map<String, Object> options,
    Optional<String> interpreter,
    Duration timeout,
    OptionalDouble work) {
  /** Far beyond any detector, and small enough that sums of work do not overflow. */
  static final double MOST_WORK = 1e15;

  public static final String OPTIONS = "receiver.options";
  public static final String SCRIPT = "receiver.script";

  /** From the {@code receiver} block. */
  public static OwnSettings read(Section receiver) {
    Section script = receiver.section("script");
    return new OwnSettings(
        receiver.section("options").values(),
        script.unless("auto", "interpreter", Section::text),
        script.duration("timeout"),
        script.optionalNumber("work", 0, MOST_WORK));
  }

  /** All texts within an option's value, which may hold lists and blocks. */
  public static List<String> texts(Object value) {
    if (value instanceof Map<?, ?> block) {
      return texts(block.values());
    }
    if (value instanceof Collection<?> list) {
      return list.stream().flatMap(entry -> texts(entry).stream()).toList();
    }
    return value instanceof String text ? List.of(text) : List.of();
  }
}
