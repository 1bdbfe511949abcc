package dev.grantfree.io.log;

import dev.grantfree.io.log.FirstRecords.Column;
import java.util.List;
import java.util.Optional;

/** What a program's way of logging says about its records. What it leaves open is guessed. */
sealed interface LogFormat permits Rtl433Log, WmbusmetersLog, MqttLog, LogFormat.Unknown {
  /** Any other log. */
  record Unknown() implements LogFormat {}

  /** MQTT comes last, as the other two can publish through it. */
  static LogFormat of(FirstRecords sample) {
    return Rtl433Log.recognise(sample)
        .or(() -> WmbusmetersLog.recognise(sample))
        .or(() -> MqttLog.recognise(sample))
        .orElseGet(Unknown::new);
  }

  /** Turns what the program writes in a way of its own into plain fields. */
  default LogRecord decode(LogRecord record) {
    return record;
  }

  default boolean isPacket(LogRecord decoded) {
    return true;
  }

  /** Empty if the time's field is to be guessed. */
  default Optional<Column> time(FirstRecords sample) {
    return Optional.empty();
  }

  /** The fields that together name a device. A packet may lack some of them. */
  default List<Column> device(FirstRecords sample, Column time) {
    return List.of(DeviceField.guess(sample, time));
  }
}
