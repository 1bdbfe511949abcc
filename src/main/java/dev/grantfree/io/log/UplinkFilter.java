package dev.grantfree.io.log;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells uplinks from a log's other events: joins, downlinks, acknowledgements, status reports and
 * integration events. The names are those of ChirpStack 3 and 4, The Things Stack and Helium.
 */
final class UplinkFilter {
  private static final int MAX_REMEMBERED = 10_000;
  private static final List<String> KIND_FIELDS =
      List.of("name", "type", "event", "category", "description");
  private static final Pattern UPLINK_KIND =
      Pattern.compile("(?i)as\\.up\\.data\\.forward|((un)?confirmed[ _]?(data)?[ _]?)?up(link)?");
  private static final Pattern OTHER_KIND =
      Pattern.compile(
          "(?i)(re)?join([ _-]?(request|accept))?|(tx_?)?ack|acknowledge?ment"
              + "|((un)?confirmed[ _]?(data)?[ _]?)?down(link)?|downlink_\\w+"
              + "|(uplink|misc)_(integration|dropped)\\w*");

  /** A name is more often a device's, so only The Things Stack's dotted ones count. */
  private static final Pattern OTHER_NAME =
      Pattern.compile("[agjn]s\\.(down|join|mac|up\\.(re)?join)\\..*");

  /** LoRaWAN's own header, wherever a server puts it. */
  private static final Pattern FRAME_TYPE = Pattern.compile("(?i)\\.(m_?type|m_?hdr\\.f_?type)$");

  /** What a field with a value shows, by the end of its name or by an object on its path. */
  private enum Indicator {
    KIND(
        "(event_?|m_?|message_?|msg_?|frame_?|f_?)?type|event|(sub_?)?category|description|direction|info"),
    THINGS_STACK("end_?device_?ids\\..*"),
    THINGS_STACK_UPLINK("uplink_?message\\..*"),
    THINGS_STACK_OTHER(
        "(join_?accept|downlink_?(ack|nack|sent|failed|queue\\w+)|location_?solved|service_?data)\\..*"),
    JOIN_REQUEST("(re)?join_?request_?payload\\..*"),
    CHIRPSTACK_3("applicationID"),
    CHIRPSTACK_4("device_?info\\.dev_?eui"),
    CHIRPSTACK_OTHER(
        "acknowledged|queue_?item_?id|downlink_?id|margin|battery_?level|external_?power_?source|error|code|integration_?name"),
    DEDUPLICATION("deduplication_?id"),
    ADDRESS("dev_?addr"),
    RECEPTION("rx_?info[.\\[].*"),
    TRANSMISSION("tx_?info\\..*"),
    COUNTER("f_?cnt"),
    CONTENT("f_?port|adr|data");

    private final Pattern names;

    Indicator(String ending) {
      this.names = Pattern.compile("(?i)(.*\\.)?(" + ending + ")");
    }
  }

  private static final Set<Indicator> ANYWHERE =
      Set.of(Indicator.THINGS_STACK_UPLINK, Indicator.JOIN_REQUEST);

  /** An uplink of ChirpStack 3, which can be set to leave out the gateways. */
  private static final Set<Indicator> WITHOUT_GATEWAYS =
      Set.of(Indicator.CHIRPSTACK_3, Indicator.TRANSMISSION, Indicator.CONTENT);

  private final Map<String, Set<Indicator>> indicatorsByName = new HashMap<>();

  /** The field, if there is one, whose value calls the record something other than an uplink. */
  Optional<String> otherKindField(LogRecord record) {
    for (int i = 0; i < record.names().size(); i++) {
      String name = record.names().get(i);
      if ((name.equals("name") && OTHER_NAME.matcher(record.get(i)).matches())
          || (indicatorsOf(name).contains(Indicator.KIND)
              && OTHER_KIND.matcher(record.get(i)).matches())) {
        return Optional.of(name);
      }
    }
    return Optional.empty();
  }

  /** Whether the record has the fields of one of a server's other events. */
  boolean isOtherEvent(LogRecord record) {
    Set<Indicator> indicators = indicatorsOf(record);
    if (indicators.contains(Indicator.THINGS_STACK)) {
      return indicators.contains(Indicator.THINGS_STACK_OTHER)
          && !indicators.contains(Indicator.THINGS_STACK_UPLINK);
    }
    return indicators.contains(Indicator.JOIN_REQUEST)
        || (!indicators.contains(Indicator.CONTENT) && isOtherChirpStackEvent(indicators));
  }

  /** Where the sample shows a server's way of marking uplinks, passes only records so marked. */
  Predicate<LogRecord> markedAsIn(List<LogRecord> sample) {
    if (sample.stream()
        .flatMap(record -> record.names().stream())
        .distinct()
        .noneMatch(
            name ->
                name.contains("device_ids.") || FieldNames.deviceRank(name) == FieldNames.EUI)) {
      return record -> true;
    }
    Predicate<String> isUplink = UPLINK_KIND.asMatchPredicate();
    for (String field : KIND_FIELDS) {
      if (sample.stream().anyMatch(record -> isUplink.test(record.get(field)))) {
        return record -> record.get(field).isEmpty() || isUplink.test(record.get(field));
      }
    }
    if (sample.stream()
        .anyMatch(record -> indicatorsOf(record).contains(Indicator.THINGS_STACK_UPLINK))) {
      return record -> indicatorsOf(record).contains(Indicator.THINGS_STACK_UPLINK);
    }
    if (sample.stream()
        .map(this::indicatorsOf)
        .anyMatch(
            indicators ->
                indicators.contains(Indicator.RECEPTION)
                    || indicators.containsAll(WITHOUT_GATEWAYS))) {
      return record ->
          indicatorsOf(record).stream()
              .anyMatch(
                  indicator -> indicator == Indicator.RECEPTION || indicator == Indicator.CONTENT);
    }
    return record -> true;
  }

  /**
   * A join has gateways in version 3, and none in version 4, where a counter of 0 may be left out.
   */
  private static boolean isOtherChirpStackEvent(Set<Indicator> indicators) {
    boolean received = indicators.contains(Indicator.RECEPTION);
    boolean mayBeJoin =
        indicators.contains(Indicator.ADDRESS) && !indicators.contains(Indicator.COUNTER);
    boolean report = !received && indicators.contains(Indicator.CHIRPSTACK_OTHER);
    if (indicators.contains(Indicator.CHIRPSTACK_4)) {
      return report || (mayBeJoin && !received && indicators.contains(Indicator.DEDUPLICATION));
    }
    return indicators.contains(Indicator.CHIRPSTACK_3)
        && (report || (mayBeJoin && indicators.contains(Indicator.TRANSMISSION)));
  }

  private Set<Indicator> indicatorsOf(LogRecord record) {
    Set<Indicator> indicators = EnumSet.noneOf(Indicator.class);
    for (int i = 0; i < record.names().size(); i++) {
      Set<Indicator> ofField = indicatorsOf(record.names().get(i));
      if (!ofField.isEmpty() && !record.get(i).isEmpty()) {
        indicators.addAll(ofField);
      }
    }
    return indicators;
  }

  private Set<Indicator> indicatorsOf(String name) {
    if (indicatorsByName.size() > MAX_REMEMBERED) {
      indicatorsByName.clear();
    }
    return indicatorsByName.computeIfAbsent(name, UplinkFilter::findIndicators);
  }

  /** A payload's fields and the user's tags may be called anything, and so say nothing. */
  private static Set<Indicator> findIndicators(String name) {
    // Node-RED puts the whole event under "payload".
    String own = name.replaceFirst("^payload\\.", "").replace(' ', '_');
    boolean free =
        FieldNames.isInPayload(own) || own.contains("tags.") || own.contains("attributes.");
    boolean ofEvent = FieldNames.depth(name) == 0 || FRAME_TYPE.matcher(name).find();
    return Stream.of(Indicator.values())
        .filter(indicator -> indicator.names.matcher(own).matches())
        .filter(
            indicator ->
                indicator == Indicator.KIND ? ofEvent : !free || ANYWHERE.contains(indicator))
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Indicator.class)));
  }
}
