package dev.grantfree.io.log;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** Counts what was left out, by reason, with the first place of each. */
final class SkippedRows {
  static final String OTHER_FILE = "its name does not end like a log's";
  static final String NOT_AN_UPLINK = "it is an event other than an uplink";

  private final Map<String, Tally> tallies = new LinkedHashMap<>();
  private long damaged;

  private static final class Tally {
    private final String first;
    private long count;

    Tally(String first) {
      this.first = first;
    }
  }

  void add(String reason, Supplier<String> place) {
    tallies.computeIfAbsent(reason, unused -> new Tally(place.get())).count++;
    damaged += reason.equals(OTHER_FILE) || reason.equals(NOT_AN_UPLINK) ? 0 : 1;
  }

  /** The rows that should have been packets, but could not be read. */
  long damaged() {
    return damaged;
  }

  List<String> describe() {
    List<String> lines = new ArrayList<>();
    tallies.forEach(
        (reason, tally) ->
            lines.add(
                "Skipped "
                    + count(tally.count, reason.equals(OTHER_FILE) ? "file" : "row")
                    + " where "
                    + reason
                    + " (first: "
                    + tally.first
                    + ")."));
    return lines;
  }

  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
