package dev.grantfree.io.log;

import static dev.grantfree.io.log.LogPacketsTest.uplinks;
import static dev.grantfree.io.log.Logs.millis;
import static dev.grantfree.io.log.Logs.notes;
import static dev.grantfree.io.log.Logs.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of event in the servers' published schemas, beside three uplinks. */
class ServerEventsTest {
  private static final String CHIRPSTACK_3 =
      "{'applicationID': '1', 'devEUI': '$D', 'publishedAt': $T, %s}";
  private static final String CHIRPSTACK_3_JOIN = "'devAddr': '01', 'txInfo': {'dr': 1}";
  private static final String CHIRPSTACK_4 = "{'time': $T, 'deviceInfo': {'devEui': '$D'}, %s}";
  private static final String CHIRPSTACK_4_JOIN = "'deduplicationId': 'x', 'devAddr': '01'";
  private static final String GATEWAYS = "'rxInfo': [{'rssi': -9}]";
  private static final String THINGS_STACK =
      "{'end_device_ids': {'device_id': '$D'}, 'received_at': $T, %s}";

  @ParameterizedTest
  @ValueSource(strings = {GATEWAYS, "'rxInfo': []"})
  void chirpStack3WithOrWithoutGateways(String gateways) {
    assertOnlyUplinksCount(
        CHIRPSTACK_3,
        gateways + ", 'txInfo': {'dr': 1}, 'fCnt': 0, 'fPort': 2, 'devAddr': '01'",
        gateways + ", " + CHIRPSTACK_3_JOIN,
        "'acknowledged': false, 'fCnt': 4",
        "'fCnt': 4, 'gatewayID': 'g', 'txInfo': {'power': 14}",
        "'type': 'UPLINK_CODEC', 'error': 'x', 'fCnt': 4",
        "'margin': 7, 'batteryLevel': 80",
        "'location': {'latitude': 1}",
        "'integrationName': 'x', 'eventType': 'y'");
  }

  @Test
  void chirpStack4() {
    assertOnlyUplinksCount(
        CHIRPSTACK_4,
        CHIRPSTACK_4_JOIN + ", " + GATEWAYS,
        CHIRPSTACK_4_JOIN,
        CHIRPSTACK_4_JOIN + ", 'relayRxInfo': {'devEui': 'r'}",
        "'queueItemId': 'q', 'acknowledged': true, 'fCntDown': 4",
        "'downlinkId': 1, 'gatewayId': 'g', 'txInfo': {'power': 14}",
        "'level': 'ERROR', 'code': 'UPLINK_MIC', 'description': 'x'",
        "'margin': 7, 'batteryLevel': 80",
        "'location': {'latitude': 1}",
        "'gwCnt': 1, 'gwRxInfo': [{'rssi': -9}]",
        "'integrationName': 'x', 'eventType': 'y', 'object': {'data': 1}");
  }

  @Test
  void chirpStack4Frames() {
    assertOnlyUplinksCount(
        "{'time': $T, 'description': '%s', 'properties': {'DevEUI': '$D'}}",
        "ConfirmedDataUp", "UnconfirmedDataDown", "JoinRequest", "JoinAccept");
  }

  @ParameterizedTest
  @ValueSource(strings = {"m_type", "f_type"})
  void chirpStack4ExportedFramesWhoseJoinsAloneHaveAnEui(String type) {
    assertOnlyUplinksCount(
        "{'phy_payload': {'mhdr': {'" + type + "': %s}}, 'rx_info': [{'gwTime': $T}]}",
        "'UnconfirmedDataUp'}, 'payload': {'fhdr': {'devaddr': '$D'}",
        "'JoinRequest'}, 'payload': {'dev_eui': '$D'",
        "'ConfirmedDataDown'}, 'payload': {'fhdr': {'devaddr': '$D'}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "'f_cnt': 1, "})
  void aBatteryReportsCounterIsNotTheUplinks(String secondCounter) {
    // The first frame's counter is 0, which the server leaves out.
    String uplink =
        THINGS_STACK
            .formatted("'uplink_message': {%s'last_battery_percentage': {'f_cnt': 9}}")
            .replace("$D", "a")
            .replace('\'', '"');
    String log =
        uplink.formatted("").replace("$T", "1709287200")
            + "\n"
            + uplink.formatted(secondCounter.replace('\'', '"')).replace("$T", "1709287201");
    assertThat(millis(read(log))).isEqualTo("[[0, 1000]]");
  }

  @Test
  void thingsStackMessages() {
    assertOnlyUplinksCount(
        THINGS_STACK,
        "'uplink_message': {'f_port': 1}",
        Stream.of(
                "uplink_normalized",
                "join_accept",
                "downlink_ack",
                "downlink_nack",
                "downlink_sent",
                "downlink_failed",
                "downlink_queued",
                "downlink_queue_invalidated",
                "location_solved",
                "service_data")
            .map(kind -> "'" + kind + "': {'f_port': 1}")
            .toArray(String[]::new));
  }

  @Test
  void thingsStackGatewayEvents() {
    assertOnlyUplinksCount(
        "{'name': 'gs.up.receive', 'time': $T, 'data': {'message': {'payload': {%s}}}}",
        "'m_hdr': {'m_type': 'UNCONFIRMED_UP'}, 'mac_payload': {'f_hdr': {'dev_addr': '$D'}}",
        // A join's type is 0, which the server's JSON may leave out.
        "'m_hdr': {}, 'join_request_payload': {'dev_eui': '$D'}",
        "'m_hdr': {'m_type': 'JOIN_REQUEST'}, 'join_request_payload': {'dev_eui': '$D'}");
  }

  @Test
  void heliumConsole() {
    assertOnlyUplinksCount(
        "{'device_id': '$D', 'reported_at': $T, %s}",
        "'category': 'uplink', 'sub_category': 'uplink_confirmed'",
        "'category': 'uplink', 'sub_category': 'uplink_integration_req'",
        "'category': 'uplink', 'sub_category': 'uplink_integration_res'",
        "'category': 'uplink_dropped', 'sub_category': 'uplink_dropped_late'",
        "'category': 'downlink', 'sub_category': 'downlink_queued'",
        "'category': 'downlink_dropped'",
        "'category': 'join_request'",
        "'category': 'join_accept'",
        "'category': 'misc', 'sub_category': 'misc_integration_error'");
  }

  @Test
  void joinsAreSkippedThoughTheyFillTheRowsThatDecideTheFields() {
    assertOnlyUplinksCount(400, CHIRPSTACK_3, "'fPort': 2", CHIRPSTACK_3_JOIN + ", " + GATEWAYS);
    assertOnlyUplinksCount(400, CHIRPSTACK_4, GATEWAYS, CHIRPSTACK_4_JOIN);
    assertOnlyUplinksCount(
        400, THINGS_STACK, "'uplink_message': {'f_port': 1}", "'join_accept': {'x': 1}");
  }

  private static void assertOnlyUplinksCount(String event, String uplink, String... others) {
    assertOnlyUplinksCount(1, event, uplink, others);
  }

  private static void assertOnlyUplinksCount(
      int repeats, String event, String uplink, String... others) {
    for (String other : others) {
      String before = uplinks(event.formatted(other).replace("$D", "c"), "\n") + "\n";
      UplinkLog log = read(before.repeat(repeats) + uplinks(event.formatted(uplink), "\n"));
      assertThat(millis(log)).as(other).isEqualTo("[[0, 9000], [2500]]");
      assertThat(notes(log))
          .as(other)
          .contains(SkippedRecords.count(3L * repeats, "row") + " where it is an event other");
    }
  }
}
