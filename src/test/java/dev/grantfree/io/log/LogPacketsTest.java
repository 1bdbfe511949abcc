package dev.grantfree.io.log;

import static dev.grantfree.io.log.Logs.millis;
import static dev.grantfree.io.log.Logs.notes;
import static dev.grantfree.io.log.Logs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which of a log's rows and objects are packets. */
class LogPacketsTest {
  private static final String PACKETS = "[[0, 9000], [2500]]";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'dev_eui': '$D', 'time': $T, 'route': [{'time': 1, 'sender': 'x'}, {'time': 2, 'sender': 'y'}]}",
        "{'dev_eui': '$D', 'heard': [{'time': 1}, {'time': 2}], 'time': $T}",
        "{'records': [{'t': 1}, {'t': 2}], 'node': '$D', 'stored_at': $T}",
        "{'node': '$D', 't': $T, 'payload': {'events': [{'t': 1}, {'t': 2}]}}",
        "{'node': '$D', 'stored_at': $T, 'object': {'dev_eui': 'x', 'type': 'join', 'time': 1709280000}}",
        "{'node': '$D', 'rxInfo': [{'time': null}, {'rssi': -90}, {'time': $T}]}",
        "{'topic': 'up', 'payload': {'node': '$D', 'time': $T}}",
        "{'node': '$D', 'exported_at': 1709290000, 'rows': [{'node': '$D', 't': $T}]}",
        "{'user': 'x', 'time': 1709290000, 'rows': [{'dev_eui': '$D', 't': $T}]}",
        "{'node': '$D', 'time': 1709290000, 'uplinks': [{'t': $T}]}"
      })
  void aPacketIsTheOutermostObjectWithItsDeviceAndTime(String uplink) {
    assertThat(millis(read(uplinks(uplink, "\n")))).isEqualTo(PACKETS);
    assertThat(millis(read("{\"all\": [" + uplinks(uplink, ",") + "]}"))).isEqualTo(PACKETS);
  }

  @Test
  void listsWithinPacketsAreLeftOutAndCountedInALongLogToo() {
    String log =
        IntStream.range(0, 2500)
            .mapToObj(
                i -> "{'samples': [{'t': 1}, {'t': 2}, {'t': 3}], 'node': 'a', 't': " + i + "}")
            .collect(Collectors.joining(",", "{'all': [", "]}"));
    assertThat(notes(read(log.replace('\'', '"'))))
        .contains("2,500 packets", "Skipped 2,500 lists", "\"samples\"");
  }

  @Test
  void aFieldThatMarksOtherEventsIsNamedAndADevicesNameIsNone() {
    UplinkLog log = read("time,name,direction\n1,ack,up\n2,ack,down\n3.5,join,up\n10,ack,up");
    assertThat(millis(log)).isEqualTo(PACKETS);
    assertThat(notes(log)).contains("line 3, whose \"direction\" is \"down\"");
  }

  @Test
  void aFrameHeardBySeveralGatewaysIsOnePacket() {
    String table = "time,device,gateway,f_cnt\n1.2,a,g,7\n1,a,h,7\n3,a,i,7.0\n3.5,b,g,7\n10,a,g,7";
    assertThat(millis(read(table))).isEqualTo(PACKETS);
    assertThat(millis(read(table.replace("f_cnt", "seq")))).isEqualTo(PACKETS);
    assertThat(notes(read(table))).contains("Merged 2 rows", "Kept 1 retransmission");
    UplinkLog kept = read(table, "duplicates=keep");
    assertThat(millis(kept)).isEqualTo("[[0, 200, 2000, 9000], [2500]]");
    assertThat(notes(kept)).contains("Kept 2 rows").doesNotContain("Merged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1234.000", "1234,0", "1.234E+03", "1,234", "1.234", "1 234", "0x4D2"})
  void aCounterIsTheSameInAnySpelling(String counter) {
    assertThat(millis(read("time;device;fcnt\n1;a;1234\n2;a;" + counter))).isEqualTo("[[0]]");
  }

  @Test
  void differentFramesInOneSecondAreDifferentPackets() {
    assertThat(millis(read("time,device,fcnt\n1,a,65535\n1,a,0\n2,a,1")))
        .isEqualTo("[[0, 0, 1000]]");
  }

  @Property(tries = 20, seed = "1")
  void eachFrameCountsOnceInAnyOrderThoughItsCounterWraps(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> rows = new ArrayList<>();
    for (int frame = 0; frame < 40; frame++) {
      for (int gateway = random.nextInt(4); gateway >= 0; gateway--) {
        rows.add((700 * frame + 400 * gateway) + ",a," + frame % 8);
      }
    }
    Collections.shuffle(rows, random);
    assertThat(millis(read("time_ms,device,fcnt\n" + String.join("\n", rows))))
        .isEqualTo(
            List.of(IntStream.range(0, 40).mapToObj(frame -> 700 * frame).toList()).toString());
  }

  @Test
  void aCaptureMayBeMostlyFramesWithoutASender() {
    UplinkLog log = read("Time,Source,Length\n1,a,50\n" + "2,,5\n".repeat(9) + "3.5,b,50\n10,a,50");
    assertThat(millis(log)).isEqualTo(PACKETS);
    assertThat(notes(log)).contains("9 rows where it has no device");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,device\n1,a\0\n\0\0\0\0\n3.5,b\n10,a",
        "[{\"t\": 1, \"node\": \"a\"},\0 {\"t\": 3.5, \"node\": \"b\"}, {\"t\": 10, \"node\": \"a\"}]",
        "device,rxInfo.0.time,rxInfo.1.time\na,1,\nb,,3.5\na,10,10",
        "time,device\n2024-03-01_10.00.00,a\n2024-03-01T10-00-02.5Z,b\n2024_03_01_10_00_09,a"
      })
  void strayZeroBytesAndUnusualTimesLoseNoPacket(String text) {
    assertThat(millis(read(text))).isEqualTo(PACKETS);
  }

  @Test
  void aPatternReadsTimesThatNothingElseDoes() {
    String table =
        "time,device\n2024/061 23h59 58.0,a\n2024/062 00h00 00.5,b\n2024/062 00h00 07.0,a";
    assertThatThrownBy(() -> read(table)).hasMessageContaining("traffic.trace.time-pattern");
    assertThat(millis(read(table, "time-pattern=\"yyyy/DDD HH'h'mm ss.S\""))).isEqualTo(PACKETS);
    assertThatThrownBy(() -> read(table, "time-pattern=HHmm"))
        .hasMessageContainingAll("no field fits", "\"1310\"");
    assertThatThrownBy(() -> read(table, "time-pattern=hhmm"))
        .hasMessageContainingAll("time-pattern", "no whole time of day");
    assertThatThrownBy(() -> read(table, "time-pattern=MMddHHmm"))
        .hasMessageContaining("needs a year");
  }

  /** Three packets, with their device for $D and their time for $T. */
  static String uplinks(String template, String separator) {
    String json = template.replace('\'', '"');
    return String.join(
        separator,
        json.replace("$D", "a").replace("$T", "1709287200"),
        json.replace("$D", "b").replace("$T", "1709287202.5"),
        json.replace("$D", "a").replace("$T", "1709287209"));
  }
}
