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

  /** Passes every row unless the sample shows such a server's way of marking uplinks. */
  static Predicate<Row> of(List<Row> sample) {
    if (sample.stream()
        .flatMap(row -> row.names().stream())
        .distinct()
        .noneMatch(name -> name.contains("device_ids.") || FieldNames.deviceRank(name) == 0)) {
      return row -> true;
    }
    for (String field : KIND_FIELDS) {
      if (sample.stream().anyMatch(row -> UPLINK_KINDS.contains(row.get(field)))) {
        return row -> row.get(field).isEmpty() || UPLINK_KINDS.contains(row.get(field));
      }
    }
    for (String part : UPLINK_PARTS) {
      Predicate<Row> hasPart = row -> row.names().stream().anyMatch(name -> name.contains(part));
      if (sample.stream().anyMatch(hasPart)) {
        return hasPart;
      }
    }
    return row -> true;
  }
}
