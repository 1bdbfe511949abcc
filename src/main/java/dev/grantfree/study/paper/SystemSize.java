package dev.grantfree.study.paper;

import dev.grantfree.io.config.Section;
import java.util.Comparator;
import java.util.List;

/**
 * One of the systems in which the paper experiments.
 *
 * @param sketchSizes falling
 */
record SystemSize(int devices, int pilotLength, List<Integer> sketchSizes) {
  private static final int MOST_DEVICES = 8192;

  static SystemSize read(Section system) {
    system.allowOnly(List.of("devices", "pilot-length", "sketch-sizes"));
    int devices = system.integer("devices", 4, MOST_DEVICES);
    int pilotLength = system.integer("pilot-length", 2, devices - 1);
    List<Integer> sizes =
        Lists.filled(system, "sketch-sizes", Lists.rising(system, "sketch-sizes", 1, pilotLength));
    return new SystemSize(
        devices, pilotLength, sizes.stream().sorted(Comparator.reverseOrder()).toList());
  }

  String label() {
    return "n=" + devices + " m=" + pilotLength;
  }

  /** The name of one of this system's figures. */
  String fileName(String subject) {
    return subject + "-" + devices + "x" + pilotLength;
  }
}
