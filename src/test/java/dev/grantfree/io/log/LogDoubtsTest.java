package dev.grantfree.io.log;

import static dev.grantfree.io.log.Logs.millis;
import static dev.grantfree.io.log.Logs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.grantfree.core.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * In an unknown format, weak evidence for the device leads to a question, which a setting answers.
 */
class LogDoubtsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      time,humidity~1,40~2,41~3,40 | it may be a reading | humidity | [[0, 2000], [1000]]
      time,gateway~1,g~2,h~3,g | no field looks like a device | gateway | [[0, 2000], [1000]]
      time,relay~1,ON~2,OFF~3,ON | no field looks like a device | relay | [[0, 2000], [1000]]
      time,device,id~1,usb,7~2,usb,8~3,usb,7~4,usb,8 | or "id" | id | [[0, 2000], [1000, 3000]]
      time,probe.id,v~1,p,0.5~2,,0.5~3,p,0.5 | it may be a reading | probe.id | [[0, 2000]]
      time,id,device~1,7,~2,8,~3,7,~4,,13 | most rows lack "device" | id | [[0, 2000], [1000]]
      time,id,source~1,7,~2,8,~3,7,~4,,x | most rows lack "source" | id | [[0, 2000], [1000]]
      time,node,v~1,a,5~2,,5~3,,5 | to skip 2 rows | node | [[0]]
      """)
  void aDoubtIsAskedAbout(String rows, String doubt, String device, String packets) {
    String table = rows.replace('~', '\n');
    assertThatThrownBy(() -> read(table))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(doubt, "set traffic.trace.device");
    assertThat(millis(read(table, "device=" + device))).isEqualTo(packets);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time,bike_id~1,7~2,8~3,7 | [[0, 2000], [1000]]
      time,room~1,hall~2,shed~3,hall | [[0, 2000], [1000]]
      Zeit,Knoten~1,7~2.0,8~4,7 | [[0, 3000], [1000]]
      time,device,dev_addr~1,a,7~2,a,7~3,a,8~4,a,8 | [[0, 1000, 2000, 3000]]
      time,dev_eui,fcnt,rssi~1,a,1,-9~1,,,-9~1,,,-8 | [[0]]
      """)
  void fairEvidenceIsEnough(String rows, String packets) {
    assertThat(millis(read(rows.replace('~', '\n')))).isEqualTo(packets);
  }

  @Test
  void rowsThatLackTheDeviceCountAfterTheFirstThousandToo() {
    assertThatThrownBy(() -> read("time,node,v\n" + "1,a,5\n".repeat(1000) + "2,,5\n".repeat(1001)))
        .hasMessageContaining("most rows lack \"node\"");
  }

  @Test
  void rowsThatMostlyLackTheTimeNameItsSetting() {
    assertThatThrownBy(() -> read("time,node\n1,a\n,a\n,b"))
        .hasMessageContainingAll("most rows cannot be read", "traffic.trace.time names");
  }
}
