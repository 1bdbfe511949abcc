package dev.grantfree.view.report;

import dev.grantfree.measure.Rings;
import dev.grantfree.measure.TrainerRound;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that board.js draws, sent to it as JSON. Times are in seconds.
 *
 * @param swaps the trainer rounds that were accepted
 * @param beliefs empty until the trainer has learned something of the devices
 * @param devices null until somebody has sent
 * @param layout null if the page has it already
 * @param cells empty unless several cells are shown together
 * @param distance empty unless the run has ended and its devices have places
 * @param measures the names of those that the run has; a chart of any other is hidden
 */
public record Snapshot(
    Timeline.Curve timeline,
    Marks changes,
    Marks swaps,
    List<Belief> beliefs,
    CataloguePicture catalogue,
    DeviceMap.@Nullable SlotPicture devices,
    DeviceMap.@Nullable Layout layout,
    List<CellTile> cells,
    List<Rings.Band> distance,
    Settings settings,
    List<String> measures) {
  record Mark(double time, String text) {}

  /** The latest marks, and how many before them are no longer kept. */
  record Marks(List<Mark> latest, long forgotten) {}

  /** What is believed of the devices from {@code time} on. */
  record Belief(double time, TrainerRound.Spread spread) {}

  /** One cell among several. */
  public record CellTile(int index, String tone, String figure) {}

  /**
   * What is in force.
   *
   * @param budget null without a receiver
   * @param activity null where bursts, periodic reports or a log make the packets
   * @param sendChance null without barring
   */
  record Settings(
      @Nullable Double budget, @Nullable Double activity, @Nullable Double sendChance) {}
}
