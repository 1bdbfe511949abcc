package dev.grantfree.io.log;

import dev.grantfree.core.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Counts what was left out, by reason, with the first place of each. */
final class SkippedRecords {
  static final String OTHER_FILE = "its name does not end like a log's";
  static final String NOT_AN_UPLINK = "it is an event other than an uplink";

  static final String NO_SENDER = "it has no device, as an acknowledgement has none";
  static final String DETAILS = "the entries are details of the packet around them";
  static final String NO_TIME = "it has no time";
  static final String UNREADABLE_TIME = "the time cannot be read";

  private static final Map<String, String> NOUNS = Map.of(OTHER_FILE, "file", DETAILS, "list");
  private static final Set<String> UNDAMAGED =
      Set.of(OTHER_FILE, NOT_AN_UPLINK, NO_SENDER, DETAILS);

  private final Map<String, Skips> byReason = new LinkedHashMap<>();
  private long damaged;

  private static final class Skips {
    private final String first;
    private long count;

    Skips(String first) {
      this.first = first;
    }

    String describe(String reason) {
      String what = count(count, NOUNS.getOrDefault(reason, "row"));
      String advice =
          switch (reason) {
            case UNREADABLE_TIME -> " " + TimeField.PATTERN_KEY + " sets the form of times.";
            case NO_TIME -> " " + TimeField.KEY + " names the field with the time.";
            default -> "";
          };
      return "Skipped " + what + " where " + reason + " (first: " + first + ")." + advice;
    }
  }

  void add(String reason, Supplier<String> place) {
    byReason.computeIfAbsent(reason, unused -> new Skips(place.get())).count++;
    damaged += UNDAMAGED.contains(reason) ? 0 : 1;
  }

  /** The records that should have been packets, but could not be read. */
  long damaged() {
    return damaged;
  }

  long withoutSender() {
    Skips skips = byReason.get(NO_SENDER);
    return skips == null ? 0 : skips.count;
  }

  List<String> describe() {
    return byReason.entrySet().stream()
        .map(entry -> entry.getValue().describe(entry.getKey()))
        .toList();
  }

  static String count(long number, String noun) {
    return Text.format("%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
