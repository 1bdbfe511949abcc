package dev.grantfree.io.log;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Tells a LoRaWAN server's uplinks from its other events: joins, downlinks, acknowledgements. */
final class UplinkFilter {
  private static final List<String> KIND_FIELDS = List.of("name", "type", "event", "category");
  private static final Set<String> UPLINK_KINDS = Set.of("as.up.data.forward", "uplink", "up");

  /** The Things Stack's part, and ChirpStack's, that only an uplink has. */
  private static final List<String> UPLINK_PARTS = List.of("uplink_message.", "rxInfo.");

  private UplinkFilter() {}

  /** Passes every record unless the sample shows such a server's way of marking uplinks. */
  static Predicate<LogRecord> of(List<LogRecord> sample) {
    if (sample.stream()
        .flatMap(record -> record.names().stream())
        .distinct()
        .noneMatch(name -> name.contains("device_ids.") || FieldNames.deviceRank(name) == 0)) {
      return record -> true;
    }
    for (String field : KIND_FIELDS) {
      if (sample.stream().anyMatch(record -> UPLINK_KINDS.contains(record.get(field)))) {
        return record -> record.get(field).isEmpty() || UPLINK_KINDS.contains(record.get(field));
      }
    }
    for (String part : UPLINK_PARTS) {
      Predicate<LogRecord> hasPart =
          record -> record.names().stream().anyMatch(name -> name.contains(part));
      if (sample.stream().anyMatch(hasPart)) {
        return hasPart;
      }
    }
    return record -> true;
  }
}
