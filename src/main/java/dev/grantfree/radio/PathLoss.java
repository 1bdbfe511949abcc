package dev.grantfree.radio;

import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Devices spread evenly over the area of a ring around the base station. The {@link LinkBudget}'s
 * reference device stands on the circle that halves that area.
 *
 * @param innerRadius in metres, as is {@code outerRadius}
 * @param neighbours the equal cells that touch it, in a hexagonal pattern: 0, 6 or 18
 */
record PathLoss(double innerRadius, double outerRadius, int neighbours, LinkBudget budget)
    implements Deployment {
  static final Set<String> SETTINGS =
      LinkBudget.settingsAnd("path-loss.inner-radius-m", "path-loss.outer-radius-m", "neighbours");

  static PathLoss read(Section cell) {
    Section block = cell.section("path-loss");
    double innerRadius = block.number("inner-radius-m", 1, 1e7);
    return new PathLoss(
        innerRadius,
        block.number("outer-radius-m", innerRadius, 1e7),
        Integer.parseInt(cell.oneOf("neighbours", List.of("0", "6", "18"))),
        LinkBudget.read(cell));
  }

  @Override
  public double noiseVariance(double stated) {
    return budget.noiseVariance(radiusEnclosing(0.5));
  }

  @Override
  public Optional<Placement> place(int devices, Rng rng) {
    Placement.Spots spots = new Placement.Spots(devices);
    float[] distances = new float[devices];
    float[] gains = new float[devices];
    for (int device = 0; device < devices; device++) {
      double distance = radiusEnclosing(rng.nextDouble());
      double angle = 2 * Math.PI * rng.nextDouble();
      spots.x()[device] = (float) (distance * Math.cos(angle));
      spots.y()[device] = (float) (distance * Math.sin(angle));
      distances[device] = (float) distance;
      gains[device] = (float) budget.gains(new double[] {distance}, radiusEnclosing(0.5), rng)[0];
    }
    return Optional.of(
        new Placement(
            spots,
            new Placement.Spots(1),
            LargeScaleGains.of(gains),
            distances,
            innerRadius,
            outerRadius,
            outerRadius,
            false));
  }

  @Override
  public float[] neighbourGains(int devices, Rng rng) {
    // Six cells stand at each of these distances. Rings are round, so their directions do not
    // matter.
    double[] apart = {2 * outerRadius, 2 * Math.sqrt(3) * outerRadius, 4 * outerRadius};
    float[] gains = new float[neighbours * devices];
    for (int device = 0; device < gains.length; device++) {
      double own = radiusEnclosing(rng.nextDouble());
      double angle = 2 * Math.PI * rng.nextDouble();
      double ours =
          Math.hypot(apart[device / devices / 6] + own * Math.cos(angle), own * Math.sin(angle));
      gains[device] = (float) budget.gains(new double[] {own, ours}, radiusEnclosing(0.5), rng)[1];
    }
    return gains;
  }

  private double radiusEnclosing(double shareOfArea) {
    double inner = innerRadius * innerRadius;
    return Math.sqrt(inner + shareOfArea * (outerRadius * outerRadius - inner));
  }
}
