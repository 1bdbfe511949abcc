package dev.grantfree.measure;

import dev.grantfree.radio.Placement;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Sorts devices into rings of equal width around their nearest access point. All cells share one.
 */
public final class Rings {
  /** For a cell whose devices have no places. */
  public static final Rings NONE = new Rings(new double[1], new byte[0]);

  private static final int COUNT = 8;

  private final double[] edges;
  private final byte[] ringOfDevice;

  /** The senders in one ring, over the slots that were recovered. */
  public record Band(double fromMetres, double toMetres, long senders, long missed) {
    public OptionalDouble missedDetection() {
      return Ratios.of((double) missed, (double) senders);
    }

    Band plus(Band other) {
      return new Band(fromMetres, toMetres, senders + other.senders, missed + other.missed);
    }
  }

  private Rings(double[] edges, byte[] ringOfDevice) {
    this.edges = edges;
    this.ringOfDevice = ringOfDevice;
  }

  public static Rings of(Placement placement) {
    double inner = placement.nearest();
    int count = placement.farthest() > inner ? COUNT : 1;
    double width = (placement.farthest() - inner) / count;
    byte[] rings = new byte[placement.distances().length];
    for (int device = 0; device < rings.length; device++) {
      int ring = (int) ((placement.distances()[device] - inner) / width);
      rings[device] = (byte) Math.max(0, Math.min(count - 1, ring));
    }
    double[] edges = IntStream.rangeClosed(0, count).mapToDouble(i -> inner + i * width).toArray();
    return new Rings(edges, rings);
  }

  long[] newCounts() {
    return new long[edges.length - 1];
  }

  void count(int[] devices, long[] counts) {
    for (int i = 0; i < devices.length && counts.length > 0; i++) {
      counts[ringOfDevice[devices[i]]]++;
    }
  }

  List<Band> bands(long[] senders, long[] missed) {
    return IntStream.range(0, senders.length)
        .mapToObj(i -> new Band(edges[i], edges[i + 1], senders[i], missed[i]))
        .toList();
  }
}
