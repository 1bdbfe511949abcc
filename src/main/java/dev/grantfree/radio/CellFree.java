package dev.grantfree.radio;

import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Access points and devices spread evenly over a square whose opposite edges meet, so that no
 * device is at a border. The {@link LinkBudget}'s reference device stands on the circle that holds
 * half of one access point's share of the area.
 *
 * @param servingPoints how many access points listen for a device: its strongest
 * @param side in metres
 * @param height of the access points above the devices, in metres
 */
record CellFree(int accessPoints, int servingPoints, double side, double height, LinkBudget budget)
    implements Deployment {
  static final Set<String> SETTINGS =
      LinkBudget.settingsAnd("access-points", "serving-points", "area-side-m", "height-m");

  static CellFree read(Section cell) {
    int points = cell.integer("access-points", 1, 1024);
    return new CellFree(
        points,
        Math.min(points, cell.integerOr("all", "serving-points", 1, 1024).orElse(points)),
        cell.number("area-side-m", 1, 1e7),
        cell.number("height-m", 1, 1e7),
        LinkBudget.read(cell));
  }

  @Override
  public double noiseVariance(double stated) {
    return budget.noiseVariance(referenceDistance());
  }

  @Override
  public Optional<Placement> place(int devices, Rng rng) {
    // Devices are drawn first, so that adding access points does not move them.
    Placement.Spots spots = scatter(devices, rng);
    Placement.Spots points = scatter(accessPoints, rng);
    List<float[]> gains = Stream.generate(() -> new float[devices]).limit(accessPoints).toList();
    float[] nearest = new float[devices];
    for (int device = 0; device < devices; device++) {
      double[] onGround = groundDistances(spots.x()[device], spots.y()[device], points);
      double[] distances =
          Arrays.stream(onGround).map(ground -> Math.hypot(ground, height)).toArray();
      double[] own = budget.gains(distances, referenceDistance(), rng);
      nearest[device] = (float) Arrays.stream(onGround).min().orElseThrow();
      for (int point = 0; point < accessPoints; point++) {
        gains.get(point)[device] = (float) own[point];
      }
    }
    return Optional.of(
        new Placement(
            spots,
            points,
            LargeScaleGains.of(gains, servingPoints),
            nearest,
            0,
            Math.ceil(NumberUtils.max(nearest)),
            side / 2,
            true));
  }

  private Placement.Spots scatter(int count, Rng rng) {
    Placement.Spots spots = new Placement.Spots(count);
    for (int i = 0; i < count; i++) {
      spots.x()[i] = (float) (side * (rng.nextDouble() - 0.5));
      spots.y()[i] = (float) (side * (rng.nextDouble() - 0.5));
    }
    return spots;
  }

  private double[] groundDistances(double x, double y, Placement.Spots points) {
    return IntStream.range(0, accessPoints)
        .mapToDouble(
            point -> Math.hypot(wrapped(x - points.x()[point]), wrapped(y - points.y()[point])))
        .toArray();
  }

  private double wrapped(double offset) {
    return Math.min(Math.abs(offset), side - Math.abs(offset));
  }

  private double referenceDistance() {
    return Math.hypot(side / Math.sqrt(2 * Math.PI * accessPoints), height);
  }
}
