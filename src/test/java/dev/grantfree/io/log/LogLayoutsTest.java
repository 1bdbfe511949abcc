package dev.grantfree.io.log;

import static dev.grantfree.io.log.Logs.millis;
import static dev.grantfree.io.log.Logs.notes;
import static dev.grantfree.io.log.Logs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.grantfree.core.BadInputException;
import dev.grantfree.testing.SharedData;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogLayoutsTest {
  /** What every log here holds: one device at 0 and 9 s, another at 2.5 s. */
  private static final String PACKETS = "[[0, 9000], [2500]]";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,device\n1,a\n3.5,b\n10,a",
        "device\ttime\r\na\t10\r\n\r\nb\t3.5\r\na\t1\r\n",
        "Zeit;Gerät;Pegel\n1,000;a;-70\n3,500;b;-71\n10,000;a;-72",
        "1 7\n3.5 8\n10 7",
        "1,0 a\n3,5 b\n10,0 a",
        "# time (ms) node\n1000 1\n# a remark\n3500 2\n10000 1.0",
        "Uplinks of \"site 1\nExported,2024-05-01\n\nTime (s),Node ID\n1,a\n3.5,b\n10,a\n,\n",
        "time,device\nms,\n1000,a\n3500,b\n10000,a",
        ",t,src\n0,1,a\n1,3.5,b\n,t,src\n2,10,a",
        "\"time\" \"device\"\n\"1\" 1 \"a\"\n\"2\" 3.5 \"b\"\n\"3\" 10 \"a\"",
        "time,note,device\n1,\"two\nlines, quoted\",a\n3.5,,b\n10,x,a",
        "Date,Time,Mote\n3/14/2024,11:59:59 AM,a\n3/14/2024,12:00:01.5 PM,b\n3/14/2024,12:00:08 PM,a",
        "timestamp device\n2024-03-01 10:00:00 a\n2024-03-01 10:00:02.5 b\n2024-03-01 10:00:09 a",
        "2024-03-01 10:00:00,000 a -70\n2024-03-01 10:00:02,500 b -71\n2024-03-01 10:00:09,000 a -70",
        "868100000,a,1709287200\n868100000,b,1709287202.5\n868100000,a,1709287209",
        "time,dev_eui\n1,00-aa-00-00-00-00-00-01\n3.5,00AA000000000002\n10,00aa000000000001",
        "[[1, \"a\"], [3.5, \"b\"], [10, \"a\"]]",
        "[{\"t\": 1, \"device\": {\"id\": 1}}, {\"t\": 3.5, \"device\": {\"id\": 2}}, {\"t\": 10, \"device\": {\"id\": 1}},]",
        "{\"date\": \"2024-05-01\", \"source\": \"x\", \"data\": {\"rows\": [{\"t\": 1, \"node\": 1}, {\"t\": 3.5, \"node\": 2}, {\"t\": 10, \"node\": 1}]}}",
        "{\"all\": [{\"device\": \"a\", \"packets\": [{\"t\": 1}, {\"t\": 10}]}, {\"device\": \"b\", \"packets\": [{\"t\": 3.5}]}]}",
        "up/a {\"t\": 1, \"node\": \"a\"}\nup/b {\"t\": 3.5, \"node\": \"b\"}\nup/a {\"t\": 10, \"node\": \"a\"}"
      })
  void everyLayoutGivesTheSamePackets(String text) {
    UplinkLog log = read(text);
    assertThat(millis(log)).isEqualTo(PACKETS);
    assertThat(notes(log)).doesNotContain("Skipped");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // ChirpStack 4, The Things Stack's storage and its console, Helium.
        "{'time': '%s', 'deviceInfo': {'deviceName': 'x', 'devEui': '%s'}, 'rxInfo': [{'gatewayId': 'g', 'nsTime': '2020-01-01T00:00:00Z'}]}"
            + "|{'time': '2024-03-01T10:00:05Z', 'deviceInfo': {'devEui': 'a'}, 'batteryLevel': 80}",
        "{'result': {'received_at': '%s', 'end_device_ids': {'device_id': '%s'}, 'uplink_message': {'f_cnt': 1}}}"
            + "|{'result': {'received_at': '2024-03-01T10:00:05Z', 'end_device_ids': {'device_id': 'a'}, 'join_accept': {'x': 1}}}",
        "{'name': 'as.up.data.forward', 'time': '%s', 'identifiers': [{'device_ids': {'device_id': '%s'}}]}"
            + "|{'name': 'ns.up.data.process', 'time': '2024-03-01T10:00:05Z', 'identifiers': [{'device_ids': {'device_id': 'a'}}]}",
        "{'hotspots': [{'id': 'h', 'reported_at': 1}, {'id': 'i', 'reported_at': 2}], 'reported_at': '%s', 'dev_eui': '%s', 'type': 'uplink'}"
            + "|{'reported_at': '2024-03-01T10:00:05Z', 'dev_eui': 'a', 'type': 'join'}"
      })
  void aNetworkServersExportGivesItsUplinksAlone(String uplinkAndOther) {
    String[] events = uplinkAndOther.replace('\'', '"').split("\\|", -1);
    UplinkLog log =
        read(
            String.join(
                "\n",
                events[0].formatted("2024-03-01T10:00:00.000000001Z", "a"),
                events[1],
                events[0].formatted("2024-03-01T10:00:02.5Z", "b"),
                events[0].formatted("2024-03-01T10:00:09+00:00", "a")));
    assertThat(millis(log)).isEqualTo(PACKETS);
    assertThat(notes(log))
        .contains("Skipped 1 row where it is an event other than an uplink", "line 2");
  }

  @Test
  void aFolderOfEventsIsOneLog() throws IOException {
    Files.createDirectories(folder.resolve("b"));
    Files.writeString(
        folder.resolve("1.json"),
        "{\n \"time\": 10,\n \"devEui\": \"a\"\n}",
        StandardCharsets.UTF_16);
    Files.writeString(folder.resolve("b/2.JSON"), "{\"time\": 3.5, \"devEui\": \"b\"}");
    Files.writeString(folder.resolve("README.md"), "Notes");
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("3.json.gz")))) {
      out.write("{\"time\": 1, \"devEui\": \"a\"}".getBytes(StandardCharsets.UTF_8));
    }
    assertThat(millis(read(folder))).isEqualTo(PACKETS);
    assertThat(notes(read(folder))).contains("Skipped 1 file", "README.md");
  }

  @Test
  void fieldsCanBeNamedOrNumbered() {
    String table =
        "day,clock,src,node\n2024-03-01,10:00:00,a,x\n2024-03-01,10:00:02.5,b,x\n2024-03-01,10:00:09,a,y";
    assertThatThrownBy(() -> read(table))
        .hasMessageContainingAll("\"src\"", "\"node\"", "set traffic.trace.device");
    assertThat(millis(read(table, "time=Day+Clock", "device=3"))).isEqualTo(PACKETS);
    assertThatThrownBy(() -> read(table, "device=mote"))
        .hasMessageContainingAll("\"mote\"", "The fields are \"day\"");
    String json =
        Stream.of("1, \"who\": \"a\"", "3.5, \"who\": \"b\"", "10, \"who\": \"a\"")
            .map(fields -> "{\"time\": 0, \"rxInfo\": [{\"when\": " + fields + "}]}")
            .collect(Collectors.joining("\n"));
    assertThat(millis(read(json, "time=rxInfo[0].when", "device=who"))).isEqualTo(PACKETS);
  }

  @Test
  void whatIsSkippedIsCountedWithItsReasonAndPlace() {
    String table = "time,device\n1,a\n1,a\n3.5,b\nsoon,b\n4,\n5,5,b\n10,a";
    assertThat(millis(read(table))).isEqualTo(PACKETS);
    assertThat(notes(read(table)))
        .contains(
            "3 packets from 2 devices over 9.00 s",
            "1 duplicate",
            "line 5, \"soon\"",
            "1 row where it has no device",
            "more cells than the header");
    assertThat(millis(read(table, "duplicates=keep"))).isEqualTo("[[0, 0, 9000], [2500]]");
    assertThat(notes(read("{\"t\": 1, \"node\": 1}\n{\"t\": 2, \"no\n{\"t\": 3, \"node\": 1}")))
        .contains("2 packets", "not valid JSON", "line 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      time,device | no packets were found
      time,device~1,"a~2,b~3,c | line 2: a quote is not closed
      time,device~1,~2,~3,c | most rows cannot be read
      n,time,device~1,noon,a~5,dusk,b | holds no times
      time,rssi~1,-70~2,-71 | no field looks like a device
      time,device~1,1.8E+15~2,1.9E+15 | rounded by a spreadsheet
      {"packets": [{"t": 1, "node": 1},~{"t": 2, | cut off
      {"time": [1, 2], "device": ["a", "b"]} | one object a packet
      {"k1": {"t": 1, "node": "a"}, "k2": {"t": 2, "node": "b"}} | one object a packet
      """)
  void aLogThatCannotBeUnderstoodIsRefusedWithTheCause(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('~', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void inputPastALimitIsRefused() {
    assertThatThrownBy(() -> read("[".repeat(5000)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nesting depth");
    assertThatThrownBy(() -> read("time,device\n1,a\n2," + "x".repeat(5_000_000)))
        .hasMessageContaining("line 3: the record is longer");
  }

  @Test
  void thePublicLogsHaveTheirKnownCounts() {
    assertThat(notes(read(SharedData.file("traces/tum_tsch_high_load.json"))))
        .contains("6,481 packets from 10 devices over 43.5 min", "\"timestamp\"", "\"src_addr\"");
    assertThat(notes(read(SharedData.file("traces/campusiot_helium_FTD.ndjson.gz"))))
        .contains("16,954 packets from 3 devices", "\"reported_at\"", "\"dev_eui\"");
  }

  @Property(tries = 200, seed = "1")
  void aDamagedLogIsReadOrRefusedAsBadInput(
      @ForAll boolean json,
      @ForAll @IntRange(max = 60) int at,
      @ForAll @IntRange(max = 9) int cut,
      @ForAll
          @StringLength(max = 4)
          @Chars({'"', ',', ';', '\n', ' ', '{', '}', '[', ']', ':', '9', 'e', '#', '.', '+'})
          String insert) {
    String whole =
        json
            ? "{\"p\": [{\"t\": 1.5, \"node\": \"a\", \"x\": [{\"y\": 1}]}, {\"t\": 3, \"node\": \"b\"}]} "
            : "date,time,node\n01/02/2024,10:00:00,a\n13/02/2024,1:00 PM,b\n14/02/2024,9:00,a\n";
    Throwable thrown =
        catchThrowable(() -> read(whole.substring(0, at) + insert + whole.substring(at + cut)));
    assertThat(thrown == null || thrown instanceof BadInputException).as("%s", thrown).isTrue();
  }
}
