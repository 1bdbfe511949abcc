package dev.grantfree.radio;

import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * A link budget for devices spread evenly over the area of a ring around the base station.
 *
 * <p>At distance d, a device's mean SNR per pilot symbol and antenna is, in dB, transmit power −
 * (loss at 1 km + loss per decade · log10(d / 1 km) + shadowing) − noise density − 10 log10
 * bandwidth. Power control lowers the transmit power of a device that would exceed the target SNR.
 *
 * <p>Powers in watts are too small to square in a float. So all are divided by the received power
 * of a reference device: one without shadowing, on the circle that halves the ring's area. Its gain
 * is 1 and the noise variance is 1 / its SNR, which leaves every SNR as it is.
 *
 * @param innerRadius in metres, as is {@code outerRadius}
 * @param targetSnrDb empty without power control
 */
public record PathLoss(
    double innerRadius,
    double outerRadius,
    double lossAt1KmDb,
    double lossPerDecadeDb,
    double shadowingDb,
    double transmitPowerDbm,
    double noiseDensityDbmPerHz,
    double bandwidthHz,
    OptionalDouble targetSnrDb)
    implements ChannelModel {

  static final ChannelType TYPE =
      new ChannelType(
          "path-loss", Set.of("cell.path-loss"), cell -> read(cell.section("path-loss")));

  private static PathLoss read(Section block) {
    double innerRadius = block.number("inner-radius-m", 1, 1e7);
    double targetSnr = block.number("target-snr-db", -60, 100);
    return new PathLoss(
        innerRadius,
        block.number("outer-radius-m", innerRadius, 1e7),
        block.number("loss-at-1km-db", 0, 250),
        block.number("loss-per-decade-db", 0, 60),
        block.number("shadowing-db", 0, 20),
        block.number("transmit-power-dbm", -60, 80),
        block.number("noise-density-dbm-hz", -200, -100),
        block.number("bandwidth-mhz", 1e-4, 1e4) * 1e6,
        block.flag("power-control") ? OptionalDouble.of(targetSnr) : OptionalDouble.empty());
  }

  @Override
  public boolean complex() {
    return true;
  }

  @Override
  public double noiseVariance(double stated) {
    return fromDecibels(-referenceSnrDb());
  }

  @Override
  public Optional<Placement> place(int devices, Rng rng) {
    float[] x = new float[devices];
    float[] y = new float[devices];
    float[] gains = new float[devices];
    double referenceSnrDb = referenceSnrDb();
    for (int device = 0; device < devices; device++) {
      double distance = radiusEnclosing(rng.nextDouble());
      double angle = 2 * Math.PI * rng.nextDouble();
      x[device] = (float) (distance * Math.cos(angle));
      y[device] = (float) (distance * Math.sin(angle));
      gains[device] =
          (float) fromDecibels(snrDb(distance, shadowingDb * rng.nextGaussian()) - referenceSnrDb);
    }
    return Optional.of(new Placement(x, y, gains, innerRadius, outerRadius));
  }

  private double referenceSnrDb() {
    return snrDb(radiusEnclosing(0.5), 0);
  }

  private double snrDb(double distance, double shadowDb) {
    double lossDb = lossAt1KmDb + lossPerDecadeDb * Math.log10(distance / 1000) + shadowDb;
    double noiseDbm = noiseDensityDbmPerHz + 10 * Math.log10(bandwidthHz);
    return Math.min(
        transmitPowerDbm - lossDb - noiseDbm, targetSnrDb.orElse(Double.POSITIVE_INFINITY));
  }

  private double radiusEnclosing(double shareOfArea) {
    double inner = innerRadius * innerRadius;
    return Math.sqrt(inner + shareOfArea * (outerRadius * outerRadius - inner));
  }

  private static double fromDecibels(double decibels) {
    return Math.pow(10, decibels / 10);
  }
}
