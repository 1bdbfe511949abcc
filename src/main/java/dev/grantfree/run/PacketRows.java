package dev.grantfree.run;

import dev.grantfree.core.Names;
import dev.grantfree.measure.PacketFate;
import dev.grantfree.scenario.TrafficClasses;

/** The rows of {@code packets.csv}. */
final class PacketRows {
  static final String HEADER = "cell,device,class,slot,outcome,transmissions,delay_ms\n";

  private PacketRows() {}

  static void append(int cell, PacketFate packet, TrafficClasses classes, StringBuilder row) {
    row.append(cell)
        .append(',')
        .append(packet.device())
        .append(',')
        .append(classes.of(packet.device()).name())
        .append(',');
    row.append(packet.born())
        .append(',')
        .append(Names.of(packet.kind()))
        .append(',')
        .append(packet.transmissions())
        .append(',');
    if (packet.kind() == PacketFate.Kind.DELIVERED) {
      SlotRows.appendMillis(packet.delayNanos(), row);
    }
    row.append('\n');
  }
}
