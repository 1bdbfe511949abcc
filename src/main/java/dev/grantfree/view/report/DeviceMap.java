package dev.grantfree.view.report;

import dev.grantfree.measure.Contention;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Placement;
import dev.grantfree.view.html.Units;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A cell's devices as a bounded number of tiles. A small cell has a tile for each device. A large
 * one shares them: among neighbours where devices have places, else among consecutive devices.
 */
final class DeviceMap {
  private static final int SIDE = 64;
  static final int MOST_TILES = SIDE * SIDE;

  private final Layout layout;
  private final IntUnaryOperator tileOf;

  /**
   * Lengths are in metres. Without places, {@code x}, {@code y} and {@code stations} are empty.
   *
   * @param radius of the cell, or half its side if it is {@code square}
   */
  record Layout(
      int tiles,
      float[] x,
      float[] y,
      Placement.Spots stations,
      double radius,
      boolean square,
      String caption) {
    Layout(float[] x, float[] y, Placement cell, String caption) {
      this(x.length, x, y, cell.accessPoints(), cell.reach(), cell.square(), caption);
    }
  }

  /** How many devices of one kind a slot had, and the tiles that they light. */
  record Lit(int devices, int[] tiles) {}

  /** The senders are either {@code lost} with their slot, or detected and missed. */
  record SlotPicture(long slot, Lit detected, Lit missed, Lit falseAlarms, Lit lost) {}

  private DeviceMap(Layout layout, IntUnaryOperator tileOf) {
    this.layout = layout;
    this.tileOf = tileOf;
  }

  static DeviceMap of(int devices, Optional<Placement> placement) {
    return placement.map(DeviceMap::placed).orElseGet(() -> inRows(devices));
  }

  Layout layout() {
    return layout;
  }

  SlotPicture picture(SlotRecord slot) {
    Contention contention = slot.result().contention();
    if (contention != null) {
      Lit answered = lit(answered(slot.senders(), contention, true));
      Lit unanswered = lit(answered(slot.senders(), contention, false));
      return new SlotPicture(slot.slot(), answered, unanswered, lit(), lit());
    }
    SlotScore score = slot.score();
    if (score == null) {
      return new SlotPicture(slot.slot(), lit(), lit(), lit(), lit(slot.senders()));
    }
    int[] detected =
        Arrays.stream(slot.senders())
            .filter(device -> Arrays.binarySearch(score.missed(), device) < 0)
            .toArray();
    return new SlotPicture(
        slot.slot(), lit(detected), lit(score.missed()), lit(score.falseAlarms()), lit());
  }

  private static int[] answered(int[] senders, Contention contention, boolean wanted) {
    return IntStream.range(0, senders.length)
        .filter(i -> (contention.doneNanos()[i] >= 0) == wanted)
        .map(i -> senders[i])
        .toArray();
  }

  private Lit lit(int... devices) {
    return new Lit(devices.length, Arrays.stream(devices).map(tileOf).distinct().toArray());
  }

  private static DeviceMap inRows(int devices) {
    int perTile = (devices + MOST_TILES - 1) / MOST_TILES;
    int tiles = (devices + perTile - 1) / perTile;
    String caption =
        perTile == 1 ? "Each dot is a device." : "Each dot is " + perTile + " devices.";
    float[] none = new float[0];
    Layout layout =
        new Layout(tiles, none, none, new Placement.Spots(none, none), 0, false, caption);
    return new DeviceMap(layout, device -> device / perTile);
  }

  private static DeviceMap placed(Placement placement) {
    Placement.Spots spots = placement.devices();
    int devices = spots.x().length;
    double radius = placement.reach();
    String masts = placement.square() ? " Masts are access points." : "";
    if (devices <= MOST_TILES) {
      String caption = "Each dot is a device, where it stands." + masts;
      Layout layout = new Layout(spots.x(), spots.y(), placement, caption);
      return new DeviceMap(layout, device -> device);
    }
    // A square's tile is drawn where the first of its devices stands.
    Map<Integer, Integer> tileOfSquare = new HashMap<>();
    int[] tileOf = new int[devices];
    float[] x = new float[MOST_TILES];
    float[] y = new float[MOST_TILES];
    for (int device = 0; device < devices; device++) {
      int square = SIDE * strip(spots.x()[device], radius) + strip(spots.y()[device], radius);
      int next = tileOfSquare.size();
      tileOf[device] = tileOfSquare.computeIfAbsent(square, unused -> next);
      if (tileOf[device] == next) {
        x[next] = spots.x()[device];
        y[next] = spots.y()[device];
      }
    }
    int tiles = tileOfSquare.size();
    String caption =
        "Each dot is the devices in a square of " + Units.number(2 * radius / SIDE) + " m." + masts;
    Layout layout =
        new Layout(Arrays.copyOf(x, tiles), Arrays.copyOf(y, tiles), placement, caption);
    return new DeviceMap(layout, device -> tileOf[device]);
  }

  private static int strip(float metres, double radius) {
    return Math.max(0, Math.min(SIDE - 1, (int) ((metres + radius) / (2 * radius) * SIDE)));
  }
}
