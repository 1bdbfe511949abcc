package dev.grantfree.scenario;

import dev.grantfree.io.config.Section;
import dev.grantfree.io.log.LogOptions;
import dev.grantfree.io.log.time.TimePattern;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The {@code traffic.trace} block.
 *
 * @param fold whether senders beyond the cell's devices share them, in place of being refused
 */
public record TraceSettings(
    Optional<Path> file, LogOptions reading, double speedUp, int copies, boolean fold) {
  private enum DuplicateRows {
    SKIP,
    KEEP
  }

  static TraceSettings read(Section trace, TrafficKind model) {
    if (model == TrafficKind.TRACE && !trace.has("file")) {
      throw trace.problem("file", "must name a log, as traffic.model is trace");
    }
    LogOptions reading =
        new LogOptions(
            trace.unless("auto", "time", Section::text),
            trace.unless("auto", "device", Section::text),
            trace.unless(
                "auto",
                "date-order",
                (block, key) -> block.choice(key, LogOptions.DateOrder.class)),
            trace.unless(
                "auto",
                "time-unit",
                (block, key) -> block.choice(key, LogOptions.NumberUnit.class)),
            trace.unless("auto", "time-pattern", TraceSettings::timePattern),
            trace.choice("duplicates", DuplicateRows.class) == DuplicateRows.KEEP);
    return new TraceSettings(
        trace.optional("file", trace::path),
        reading,
        trace.number("speed-up", 1e-6, 1e12),
        trace.integer("copies", 1, 10_000_000),
        trace.flag("fold"));
  }

  private static String timePattern(Section trace, String key) {
    String pattern = trace.text(key);
    try {
      new TimePattern(pattern);
    } catch (IllegalArgumentException e) {
      throw trace.problem(
          key, "must be a pattern such as \"yyyy-MM-dd HH:mm:ss\" (" + e.getMessage() + ")");
    }
    return pattern;
  }
}
