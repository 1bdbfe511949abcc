package dev.grantfree.io.log;

import static dev.grantfree.io.log.Logs.millis;
import static dev.grantfree.io.log.Logs.notes;
import static dev.grantfree.io.log.Logs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.grantfree.core.BadInputException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The logs of rtl_433, wmbusmeters and mosquitto_sub. In a layout, ~ ends a line, $D is a device's
 * digit, $S the second, $N the row's number, and $K a kind of message that changes from row to row.
 */
class LogFormatsTest {
  private static final String TIME = "2024-03-01 10:00:$S";
  private static final String STAMP = "2024-03-01T10:00:$SZ";

  /** The lines that come once, and the line of each packet. */
  private record Layout(String head, String packet) {
    Layout(String packet) {
      this("", packet);
    }

    String write(List<Integer> devices) {
      String rows =
          IntStream.range(0, devices.size())
              .mapToObj(
                  row ->
                      packet
                          .replace("$D", devices.get(row).toString())
                          .replace("$S", Integer.toString(10 + row))
                          .replace("$N", Integer.toString(row))
                          .replace("$K", row % 2 == 0 ? "STATE" : "SENSOR"))
              .collect(Collectors.joining("~"));
      return (head.replace("$S", "00") + rows).replace('\'', '"').replace('~', '\n');
    }
  }

  private static final List<Layout> RTL_433 =
      List.of(
          new Layout(
              "{'time': '"
                  + TIME
                  + "', 'frames': {'count': 4}, 'stats': [{'device': 2, 'name': 'x'}]}~{'time': '"
                  + TIME
                  + "', 'src': 'SDR', 'lvl': 4, 'msg': 'Tuned'}~",
              "{'time': '" + TIME + "', 'model': 'Acme-T', 'id': $D}"),
          new Layout(
              "{'time': '" + TIME + ".000000+0100', 'model': 'Acme-T', 'id': 5, 'channel': $D}"),
          new Layout(
              "{'time': '17092872$S', 'model': 'Acme-$D', 'id': 5, 'radio_clock': '2020-01-01T00:00:$S'}"),
          new Layout("{'time': '@$S.250000s', 'model': 'Bell$D', 'mic': 'CRC'}"),
          new Layout(
              "time,msg,codes,model,id,channel,address~" + TIME + ",Tuned,,,,,~",
              TIME + ",,,Acme-T,5,$D,"),
          new Layout("Time;Model;ID;Channel~", TIME + ";Acme-T;5;$D"),
          new Layout(
              "rtl_433/pi/events {'time': '"
                  + TIME
                  + "', 'model': 'Acme-T', 'id': 5, 'channel': $D}"),
          new Layout(
              "{'tst': 1, 'topic': 'r/events', 'payload': {'time': '"
                  + TIME
                  + "', 'model': 'Acme-$D', 'id': 5}}"));

  private static final List<Layout> WMBUSMETERS =
      List.of(
          new Layout(
              "{'media': 'water', 'meter': 'x', 'name': 'tap', 'id': '0000000$D', 'timestamp': '"
                  + STAMP
                  + "', 'device': 'stick[$K]'}"),
          new Layout(
              "{'media': 'heat', 'driver': 'x', 'id': '0000000$D', 'device_date_time': '2023-01-01 0$D:00', 'timestamp': '"
                  + STAMP
                  + "'}"),
          new Layout("tap$D;0000a00$D;$N;OK;2024-03-01 10:00.$S"),
          new Layout("$K;1000000$D;2024-03-01 10:00.$S"),
          new Layout("tap;1000000$D;$K;;" + TIME),
          new Layout("tap $D\t1000000$D\t$N.5 m3\t2024-03-01 10:00.$S"));

  private static final List<Layout> MQTT =
      List.of(
          new Layout(
              "tele/p1/LWT Online~cmnd/p1/Backlog {'Time': '" + TIME + "'}~",
              "tele/p$D/$K {'Time': '" + TIME + "', 'Probe': {'Id': '$K'}, 'Power': $N}"),
          new Layout("home/Room $D {'time': '" + STAMP + "', 'level': $N, 'mode': 'eco'}"),
          new Layout(
              STAMP
                  + " zigbee2mqtt/bridge/state {'state': 'online'}~"
                  + STAMP
                  + " zigbee2mqtt/d9/set ON~",
              STAMP + " zigbee2mqtt/d$D {'t': $N}"),
          new Layout("01/Mar/2024:10:00:$S : site$D/d$D/up : {'v': 1}"),
          new Layout("up/d$D 17092872$S.000000000 {'v': 1}"),
          new Layout(STAMP + " up/d$D $N"),
          new Layout(
              "{'tst': '"
                  + STAMP
                  + "+0100', 'topic': 'up/d$D', 'qos': 0, 'payloadlen': $N, 'payload': '$K'}"),
          new Layout(
              "{'tst': 17092872$S, 'topic': 'up/d$D', 'payload': {'booted_at': '2020-01-0$DT00:00:00Z'}}"),
          new Layout("gateway/$K/up {'time': '" + TIME + "', 'node': 'n$D'}"),
          new Layout("home/n$D/$K {'time': '" + TIME + "', 'id': $D}"),
          new Layout("all/data {'time': '" + TIME + "', 'who': 'n$D'}"));

  @Property(tries = 4, seed = "1")
  void rtl433TellsDevicesByIdModelAndChannel(@ForAll long seed) {
    assertPacketsAreFound(RTL_433, seed);
  }

  @Property(tries = 4, seed = "1")
  void wmbusmetersTellsDevicesById(@ForAll long seed) {
    assertPacketsAreFound(WMBUSMETERS, seed);
  }

  @Property(tries = 4, seed = "1")
  void mqttTellsDevicesByTopicUnlessThePayloadNamesThem(@ForAll long seed) {
    assertPacketsAreFound(MQTT, seed);
  }

  @Property(tries = 100, seed = "1")
  void aDamagedLogIsReadOrRefusedAsBadInput(
      @ForAll long seed,
      @ForAll
          @StringLength(max = 3)
          @Chars({'"', ';', '\n', ' ', '{', '}', '/', ':', '9', '@', '.'})
          String insert) {
    Random random = new Random(seed);
    List<Layout> format = List.of(RTL_433, WMBUSMETERS, MQTT).get(random.nextInt(3));
    StringBuilder log =
        new StringBuilder(format.get(random.nextInt(format.size())).write(List.of(1, 2, 1)));
    int at = random.nextInt(log.length());
    Throwable thrown =
        catchThrowable(() -> read(log.replace(at, at + random.nextInt(30), insert).toString()));
    assertThat(thrown == null || thrown instanceof BadInputException).as("%s", thrown).isTrue();
  }

  @Test
  void rtl433DevicesAreInTheOrderOfTheirIdsAndAllPartsAreNamed() {
    UplinkLog log = read("time,model,id\n1,A-1,10\n2,Longer-2,9");
    assertThat(millis(log)).isEqualTo("[[1000], [0]]");
    assertThat(notes(log)).contains("device is \"id\" with \"model\" with \"channel\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,device,model,id,channel~1,a,A-1,1,1~2,a,A-1,2,2",
        "time,id,model,channel,battery_ok~1,a,A-1,1,1~2,a,A-1,2,1"
      })
  void anotherLogWithModelsAndChannelsIsNotRtl433s(String table) {
    assertThat(millis(read(table.replace('~', '\n')))).isEqualTo("[[0, 1000]]");
  }

  @Test
  void wmbusmetersRowsMayDifferInLengthAndTheirFieldsKeepTheirNumbers() {
    String rows =
        "tap;10000001;1.5;2024-03-01 10:00.00\nheat;10000002;7;8;9;2024-03-01 10:00.02\ntap;10000001;1.5;2024-03-01 10:00.09";
    assertThat(millis(read(rows))).isEqualTo("[[0, 9000], [2000]]");
    assertThat(millis(read(rows, "device=1", "time=4", "time-pattern=\"yyyy-MM-dd HH:mm.ss\"")))
        .isEqualTo("[[0, 9000]]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "home/n$D/$K {'t': $S}",
        "home/n$D {'t': $S, 'sensor': 'DHT22'}",
        "home/n$D {'t': $S, 'name': '$K'}"
      })
  void topicsThatLeaveTheDeviceOpenAreAskedAbout(String line) {
    String log = new Layout(line).write(List.of(1, 1, 2, 2));
    assertThatThrownBy(() -> read(log))
        .hasMessageContainingAll("\"topic.2\" (such as \"n1\")", "set traffic.trace.device");
    assertThat(millis(read(log, "device=topic.2"))).isEqualTo("[[0, 1000], [2000, 3000]]");
  }

  @Test
  void devicesThatFewPayloadsNameAreNotReplacedByTheirGatewaysTopics() {
    String log =
        new Layout(
                "gw/1 {'t': 1, 'node': 'a'}~gw/2 {'t': 2, 'node': 'b'}~",
                "gw/$D {'t': $S, 'load': 0.5}")
            .write(List.of(1, 2, 1));
    assertThatThrownBy(() -> read(log)).hasMessageContaining("most rows lack \"node\"");
  }

  @Test
  void plainPayloadsAmongJsonArePacketsIfTheyHaveATime() {
    Layout mixed =
        new Layout(
            "1709287200 up/a {'v': 1, 'w': 2}~1709287201 up/a {'v': 1, 'w': 2}~",
            "17092872$S up/d$D door is $K");
    assertThat(millis(read(mixed.write(List.of(1, 2, 1)))))
        .isEqualTo("[[0, 1000], [10000, 12000], [11000]]");
  }

  /** Up to five devices send a packet a second between them, in a random order. */
  private static void assertPacketsAreFound(List<Layout> layouts, long seed) {
    Random random = new Random(seed);
    List<Integer> devices =
        random.ints(20 + random.nextInt(20), 1, 3 + random.nextInt(4)).boxed().toList();
    String packets =
        devices.stream()
            .distinct()
            .sorted()
            .map(
                device ->
                    IntStream.range(0, devices.size())
                        .filter(row -> devices.get(row).equals(device))
                        .mapToObj(row -> 1000 * row)
                        .toList())
            .toList()
            .toString();
    assertThat(layouts)
        .allSatisfy(layout -> assertThat(millis(read(layout.write(devices)))).isEqualTo(packets));
  }
}
