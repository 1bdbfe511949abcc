package dev.grantfree.study.paper;

import dev.grantfree.view.figure.Axis;
import dev.grantfree.view.figure.Figure;
import dev.grantfree.view.figure.Series;
import java.util.List;

/**
 * One of the systems in which the paper experiments.
 *
 * @param sketchSizes falling
 */
record SystemSize(int devices, int pilotLength, List<Integer> sketchSizes) {

  String label() {
    return "n=" + devices + " m=" + pilotLength;
  }

  Figure figure(String subject, String caption, Axis x, Axis y, List<Series> series) {
    return new Figure(fileName(subject), caption + ", " + label(), x, y, series);
  }

  /** The name of one of this system's figures. */
  String fileName(String subject) {
    return subject + "-" + devices + "x" + pilotLength;
  }
}
