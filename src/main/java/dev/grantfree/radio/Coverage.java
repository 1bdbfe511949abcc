package dev.grantfree.radio;

import dev.grantfree.linalg.Floats;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How several access points hear the devices.
 *
 * @param gains for each point, each device's large-scale power gain there
 * @param serving how many of its strongest points listen for a device
 */
public record Coverage(List<float[]> gains, int serving) {
  /** Of a cell whose antennas are all in one place. */
  public static final Coverage ONE_MAST = new Coverage(List.of(), 1);

  public int points() {
    return Math.max(1, gains.size());
  }

  /** Each device's gain over all antennas. */
  float[] meanGains() {
    float[] mean = new float[gains.get(0).length];
    gains.forEach(ofPoint -> Floats.addScaled(1f / points(), ofPoint, 0, mean, 0, mean.length));
    return mean;
  }

  /** For each point, the devices that it serves, in rising order. */
  public List<int[]> served() {
    List<IntStream.Builder> lists = Stream.generate(IntStream::builder).limit(points()).toList();
    for (int device = 0; device < gains.get(0).length; device++) {
      int own = device;
      IntStream.range(0, points())
          .boxed()
          .sorted(Comparator.comparingDouble(point -> -gains.get(point)[own]))
          .limit(serving)
          .forEach(point -> lists.get(point).add(own));
    }
    return lists.stream().map(list -> list.build().toArray()).toList();
  }
}
