package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.Floats;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Each device's mean received power, before fading. The arrays are not to be changed.
 *
 * @param overall averaged over all antennas
 * @param atPoints at each access point
 * @param served for each access point, the devices that it listens for, in rising order; empty if
 *     every access point listens for all
 */
public record LargeScaleGains(float[] overall, List<float[]> atPoints, List<int[]> served) {

  public static LargeScaleGains equal(int devices, float gain) {
    float[] gains = new float[devices];
    Arrays.fill(gains, gain);
    return of(gains);
  }

  /** The gains at a single base station. */
  public static LargeScaleGains of(float[] gains) {
    return new LargeScaleGains(gains, List.of(gains), List.of());
  }

  /** Each device is served by the {@code serving} access points at which it is strongest. */
  static LargeScaleGains of(List<float[]> atPoints, int serving) {
    int points = atPoints.size();
    float[] mean = new float[atPoints.get(0).length];
    atPoints.forEach(gains -> Floats.addScaled(1f / points, gains, 0, mean, 0, mean.length));
    List<IntStream.Builder> served =
        Stream.generate(IntStream::builder).limit(serving < points ? points : 0).toList();
    for (int device = 0; serving < points && device < mean.length; device++) {
      int own = device;
      IntStream.range(0, points)
          .boxed()
          .sorted(Comparator.comparingDouble(point -> -atPoints.get(point)[own]))
          .limit(serving)
          .forEach(point -> served.get(point).add(own));
    }
    return new LargeScaleGains(
        mean, atPoints, served.stream().map(list -> list.build().toArray()).toList());
  }

  /** So many pilots of a pool, each with the devices' mean gain at each access point. */
  public LargeScaleGains meanFor(int pilots) {
    return of(
        atPoints.stream()
            .map(gains -> equal(pilots, (float) Floats.mean(gains)).overall())
            .toList(),
        atPoints.size());
  }

  /** Each gain divided by the mean of all devices at its access point. */
  public LargeScaleGains relativeToMean() {
    return of(atPoints.stream().map(LargeScaleGains::relativeToMean).toList(), atPoints.size());
  }

  private static float[] relativeToMean(float[] gains) {
    float[] relative = new float[gains.length];
    Floats.scale((float) (1 / Floats.mean(gains)), gains, 0, relative, 0, gains.length);
    return relative;
  }

  /** Scales a device's fading to {@code power} times its gain at each antenna's access point. */
  void scale(int device, double power, Matrix fading) {
    float[] values = fading.data();
    for (int point = 0, length = values.length / atPoints.size();
        point < atPoints.size();
        point++) {
      float amplitude = (float) Math.sqrt(power * at(point)[device]);
      Floats.scale(amplitude, values, point * length, values, point * length, length);
    }
  }

  public float[] at(int point) {
    return atPoints.get(point);
  }

  public double mean() {
    return Floats.mean(overall);
  }

  /** The highest overall gain divided by the lowest. */
  public double spread() {
    return (double) NumberUtils.max(overall) / NumberUtils.min(overall);
  }
}
