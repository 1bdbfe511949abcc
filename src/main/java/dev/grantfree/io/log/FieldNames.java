package dev.grantfree.io.log;

import dev.grantfree.io.log.LogOptions.NumberUnit;
import dev.grantfree.io.log.time.TimeShape;
import dev.grantfree.io.log.time.WrittenTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a field's name says about its content. */
final class FieldNames {
  /** Starts the name of a field that a JSON record takes from an object around it. */
  static final String INHERITED = "..";

  static final String JSON_SHAPE =
      "JSON needs a list with one object a packet, or one object a line (in pandas, orient=\"records\").";

  /** The {@link #deviceRank} of a device's EUI (extended unique identifier), the surest. */
  static final int EUI = 0;

  /** The rank of a field such as {@code device_name}. */
  static final int DEVICE_NAME = 2;

  /** The rank of an address, which changes when a device joins again. */
  static final int ADDRESS = 3;

  /** From this rank on, a name may as well be that of a record as of a device. */
  private static final int VAGUE_DEVICE = 4;

  private static final int NOT_A_DEVICE = 5;

  private static final List<String> TIMES =
      List.of(
          "reportedat",
          "receivedat",
          "time",
          "timestamp",
          "datetime",
          "rxtime",
          "recvtime",
          "publishedat",
          "ts",
          "t",
          "epoch",
          "unixtime",
          "arrival",
          "arrivaltime",
          "elapsed",
          "seconds",
          "millis",
          "date");
  private static final Set<String> TIME_WORDS =
      Set.of("time", "timestamp", "datetime", "date", "ts", "at", "epoch", "utc");

  /** The names of a sender's field, by rank. */
  private static final List<Pattern> DEVICES =
      Stream.of(
              "(end)?dev(ice)?eui",
              "((end)?dev(ice)?|node|mote|src|source|sender|tx|ue)(id|no|nr|num|number|index|addr(?<!devaddr)|address|mac)?|imei|imsi|mac(addr|address)?|eui|from",
              "(dev(ice)?|node|mote|sensor)name|(sensor|meter|tag|client|station|terminal|user|thing)(id)?|serial(number)?",
              "devaddr|addr|address",
              "id|name")
          .map(Pattern::compile)
          .toList();

  private static final Pattern RECEIVER_SIDE =
      Pattern.compile("(?i)gateway|hotspot|(rx|gw|hop)_?info|rx_?metadata|\\b(gws|hops)\\.");
  private static final Pattern DECODED =
      Pattern.compile(
          "(?i)(^|\\.)(decoded\\w*|object(_?json)?|(normalized|frm)_?payload|payload_?fields)\\.");
  private static final Pattern PAYLOAD = Pattern.compile("(?i)(^|\\.)payload\\.");

  /** Words for a time of the export or of the device, and not of one packet. */
  private static final Pattern NOT_OF_A_PACKET =
      Pattern.compile(
          "export.*|generated|download.*|start.*|end|from|to|first|last|updated|modified");

  private static final Pattern PACKET_LIST =
      Pattern.compile("(?i)(packets|uplinks|frames|messages|events)\\.$");
  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern BRACKETED =
      Pattern.compile("\\([^)]{0,60}\\)|\\[[^\\]]{0,60}]|\\.0(?=\\.)");

  private static final int MAX_REMEMBERED = 10_000;

  private final LogOptions options;
  private final Map<String, Role> roles = new HashMap<>();

  private record Role(boolean time, boolean device) {}

  FieldNames(LogOptions options) {
    this.options = options;
  }

  /** Whether an entry of a JSON list is a packet, unless the object around it turns out to be. */
  boolean mayBePacket(String listName, List<String> names, List<String> outerNames) {
    if (isReceiverSide(listName)
        || DECODED.matcher(listName).find()
        || names.stream().noneMatch(name -> role(name).time())) {
      return false;
    }
    return names.stream().anyMatch(name -> role(name).device())
        || PACKET_LIST.matcher(listName).find()
        || listName.endsWith("records.")
        || outerNames.stream().noneMatch(name -> role(name).time());
  }

  /**
   * Whether an object is itself the packet, so that the entries of its list are details. It is if
   * it has a device and a time, unless the list is called one of packets or names devices more
   * surely.
   */
  boolean isPacketAround(JsonMembers object, String listName, JsonMembers entry) {
    int rank = object.namesWithInherited().mapToInt(this::senderRank).min().orElse(NOT_A_DEVICE);
    boolean timed =
        object.names().stream()
            .anyMatch(
                name ->
                    role(name).time()
                        && (options.time().isPresent() || isPacketTime(name, object.get(name))));
    boolean listsPackets =
        PACKET_LIST.matcher(listName).find()
            || entry.names().stream().anyMatch(name -> senderRank(name) < rank);
    return rank < VAGUE_DEVICE && timed && (isInPayload(listName) || !listsPackets);
  }

  boolean mayHoldTime(String name) {
    return role(name).time();
  }

  /** Whether a field tells when one packet came; a date alone, or {@code exported_at}, does not. */
  static boolean isPacketTime(String name, String value) {
    if (value.isEmpty()
        || !hintsAtTime(name)
        || words(leaf(name)).stream().anyMatch(NOT_OF_A_PACKET.asMatchPredicate())) {
      return false;
    }
    TimeShape shape = TimeShape.of(value);
    return isTime(name)
        ? shape != TimeShape.DATE
        : shape == TimeShape.DATE_AND_CLOCK
            || NumberedTime.EPOCH.nanos(value) != WrittenTime.INVALID;
  }

  static boolean isReceiverSide(String name) {
    return RECEIVER_SIDE.matcher(name).find();
  }

  /** Whether the field is part of what the device sent. */
  static boolean isInPayload(String name) {
    return DECODED.matcher(name).find() || PAYLOAD.matcher(name).find();
  }

  /**
   * The last part of a name, in lower case and without marks: {@code fcnt} for {@code up.f_cnt}.
   */
  static String plainLeaf(String name) {
    return plain(leaf(name));
  }

  /** Whether the name is one of the usual ones for a packet's time, perhaps with a unit. */
  static boolean isTime(String name) {
    return timeRank(name) < TIMES.size();
  }

  static int timeRank(String name) {
    List<String> words = new ArrayList<>(words(leaf(BRACKETED.matcher(name).replaceAll(""))));
    if (words.size() > 1 && unitCalled(words.get(words.size() - 1)).isPresent()) {
      words.remove(words.size() - 1);
    }
    int rank = TIMES.indexOf(String.join("", words));
    return rank < 0 ? TIMES.size() : rank;
  }

  static boolean hintsAtTime(String name) {
    return isTime(name) || words(name).stream().anyMatch(TIME_WORDS::contains);
  }

  /** The unit that a name such as {@code time_ms} or {@code Time (s)} ends with. */
  static Optional<NumberUnit> unit(String name) {
    List<String> words = words(name);
    return words.isEmpty() ? Optional.empty() : unitCalled(words.get(words.size() - 1));
  }

  static boolean isDevice(String name) {
    return deviceRank(name) < NOT_A_DEVICE;
  }

  /** As {@code bike_id} or {@code sending_node} does. */
  static boolean hintsAtDevice(String name) {
    return words(leaf(name)).stream().anyMatch(word -> isDevice(word) || word.endsWith("id"));
  }

  static boolean isSurelyDevice(String name) {
    return deviceRank(name) < VAGUE_DEVICE;
  }

  /**
   * The lower, the surer that the field names the sender. {@code device.id} counts as {@code
   * deviceid}.
   */
  static int deviceRank(String name) {
    String parent = leaf(name.substring(0, Math.max(0, name.lastIndexOf('.'))));
    for (int rank = 0; rank < DEVICES.size() && !isReceiverSide(name); rank++) {
      Predicate<String> fits = DEVICES.get(rank).asMatchPredicate();
      if (fits.test(plain(leaf(name))) || fits.test(plain(parent + leaf(name)))) {
        return rank;
      }
    }
    return NOT_A_DEVICE;
  }

  /**
   * Whether a user's {@code asked} means this field: case, spacing, units and outer parts aside.
   */
  static boolean answersTo(String name, String asked) {
    String wanted = plain(asked);
    for (String end = name; !wanted.isEmpty(); end = end.substring(end.indexOf('.') + 1)) {
      if (plain(end).equals(wanted)) {
        return true;
      }
      if (!end.contains(".")) {
        break;
      }
    }
    return false;
  }

  static int depth(String name) {
    return (int) name.chars().filter(character -> character == '.').count();
  }

  private int senderRank(String name) {
    if (!role(name).device()) {
      return NOT_A_DEVICE;
    }
    return options.device().isPresent() ? EUI : deviceRank(name);
  }

  private Role role(String name) {
    if (roles.size() > MAX_REMEMBERED) {
      roles.clear();
    }
    return roles.computeIfAbsent(
        name,
        unused ->
            new Role(
                isAskedFor(options.time(), name).orElseGet(() -> hintsAtTime(name)),
                isAskedFor(options.device(), name).orElseGet(() -> isSurelyDevice(name))));
  }

  /** Empty if the user has named no field. */
  private static Optional<Boolean> isAskedFor(Optional<String> setting, String name) {
    return setting.map(
        asked ->
            Arrays.stream(asked.split("\\+"))
                .anyMatch(part -> answersTo(name, part) || answersTo(part, name)));
  }

  private static String plain(String name) {
    return String.join("", words(BRACKETED.matcher(name).replaceAll("")));
  }

  private static String leaf(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  private static List<String> words(String name) {
    return WORD_BREAK
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  private static Optional<NumberUnit> unitCalled(String word) {
    return switch (word) {
      case "s", "sec", "secs", "seconds" -> Optional.of(NumberUnit.S);
      case "ms", "msec", "millis", "milliseconds" -> Optional.of(NumberUnit.MS);
      case "us", "μs", "usec", "micros", "microseconds" -> Optional.of(NumberUnit.US);
      case "ns", "nsec", "nanos", "nanoseconds" -> Optional.of(NumberUnit.NS);
      default -> Optional.empty();
    };
  }
}
