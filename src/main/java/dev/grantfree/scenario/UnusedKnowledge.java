package dev.grantfree.scenario;

import dev.grantfree.radio.ResourceGrid;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Prior;
import java.util.ArrayList;
import java.util.List;

/**
 * Says what a scenario's algorithm cannot make use of in its cell, or why it does not serve the
 * cell.
 */
public final class UnusedKnowledge {
  private UnusedKnowledge() {}

  public static List<String> warnings(Scenario scenario) {
    CellOutline cell = scenario.outline();
    List<String> warnings = new ArrayList<>();
    if (cell.dimensions().points() > 1 && !scenario.uses(Prior.POINT_GAINS)) {
      warnings.add(
          subject(scenario)
              + " cannot use a gain at each access point, so it takes all antennas for one mast; du-psista, amp, covariance and oracle detect jointly");
    }
    if (cell.dimensions().layout().delays() > 1 && !scenario.uses(Prior.ONE_DELAY)) {
      warnings.add(
          subject(scenario)
              + " does not know that a device has one delay, so it takes each delay for a device and the best score decides; du-psista, amp and covariance know it");
    }
    if (cell.usefulRank() > 1 && !scenario.uses(Prior.CHANNEL_MODES)) {
      warnings.add(
          subject(scenario)
              + " takes a channel to be the same over the whole pilot, so it counts the rest as noise; du-psista, amp and covariance follow it");
    }
    ResourceGrid grid = scenario.cell().grid();
    if (!grid.fitsInSlot() && grid.subcarriers() > 1) {
      warnings.add(
          "pilot and data need more OFDM symbols than a slot has, so the symbols are taken to be shorter; raise slot or cell.subcarriers");
    }
    DetectorFactory algorithm = scenario.algorithm();
    if (algorithm.settings().contains(DetectorFactory.STOP_EARLY)
        && DetectorFactory.stopsEarly(scenario.detectorSettings(), false)
        && scenario.receiverBuilder().candidates(cell).stream()
            .noneMatch(one -> one.choice().stopsEarly())) {
      warnings.add(
          "receiver.stop-early has no effect on soft thresholds, only on receiver.threshold = posterior");
    }
    algorithm
        .limitation(cell)
        .ifPresent(
            reason -> warnings.add(algorithm.name() + " does not serve this cell well: " + reason));
    return warnings;
  }

  private static String subject(Scenario scenario) {
    DetectorFactory algorithm = scenario.algorithm();
    return algorithm.name()
        + (algorithm.settings().contains(DetectorFactory.THRESHOLD)
            ? " with soft thresholds or a refit"
            : "");
  }
}
