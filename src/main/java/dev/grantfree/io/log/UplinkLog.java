package dev.grantfree.io.log;

import java.nio.file.Path;
import java.util.List;

/**
 * The packets of a log.
 *
 * @param times for each device, in order of their names, its packets in nanoseconds after the log's
 *     first
 * @param notes what was understood and what was skipped, in lines for the user
 */
public record UplinkLog(List<long[]> times, List<String> notes) {
  /** Reads a file, or all logs in a folder, in one pass. */
  public static UplinkLog read(Path path, LogOptions options) {
    LogReader reader = new LogReader(path, options);
    LogFiles.read(path, options, reader);
    return reader.finish();
  }
}
