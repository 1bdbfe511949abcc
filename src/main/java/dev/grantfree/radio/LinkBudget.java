package dev.grantfree.radio;

import dev.grantfree.core.Rng;
import dev.grantfree.io.config.Section;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * At distance d, a device's mean SNR per pilot symbol and antenna is, in dB, transmit power − (loss
 * at 1 km + loss per decade · log10(d / 1 km) + shadowing) − noise density − 10 log10 bandwidth.
 * Power control lowers the transmit power of a device that would exceed the target SNR.
 *
 * <p>Powers in watts are too small to square in a float. So all are divided by the received power
 * of a reference device: one without shadowing, at a typical distance. Its gain is 1 and the noise
 * variance is 1 / its SNR, which leaves every SNR as it is.
 *
 * @param targetSnrDb infinite without power control
 */
record LinkBudget(
    double lossAt1KmDb,
    double lossPerDecadeDb,
    double shadowingDb,
    double transmitPowerDbm,
    double noiseDbm,
    double targetSnrDb) {
  /** From the {@code cell} block. */
  static LinkBudget read(Section cell) {
    Section block = cell.section("path-loss");
    double targetSnr = block.number("target-snr-db", -60, 100);
    return new LinkBudget(
        block.number("loss-at-1km-db", 0, 250),
        block.number("loss-per-decade-db", 0, 60),
        block.number("shadowing-db", 0, 20),
        block.number("transmit-power-dbm", -60, 80),
        block.number("noise-density-dbm-hz", -200, -100)
            + 10 * Math.log10(block.number("bandwidth-mhz", 1e-4, 1e4) * 1e6),
        block.flag("power-control") ? targetSnr : Double.POSITIVE_INFINITY);
  }

  /** The link budget's keys, and the named keys of {@code cell}. */
  static Set<String> settingsAnd(String... others) {
    Stream<String> own =
        Stream.of(
            "loss-at-1km-db",
            "loss-per-decade-db",
            "shadowing-db",
            "transmit-power-dbm",
            "noise-density-dbm-hz",
            "bandwidth-mhz",
            "power-control",
            "target-snr-db");
    return Stream.concat(own.map(key -> "path-loss." + key), Stream.of(others))
        .map(key -> "cell." + key)
        .collect(Collectors.toSet());
  }

  double noiseVariance(double referenceDistance) {
    return fromDecibels(-referenceSnrDb(referenceDistance));
  }

  /** Draws a device's gains at these distances. Power control aims at the strongest of them. */
  double[] gains(double[] distances, double referenceDistance, Rng rng) {
    double[] snrsDb =
        Arrays.stream(distances)
            .map(distance -> fullSnrDb(distance, shadowingDb * rng.nextGaussian()))
            .toArray();
    double strongestDb = Arrays.stream(snrsDb).max().orElseThrow();
    double offsetDb = Math.max(0, strongestDb - targetSnrDb) + referenceSnrDb(referenceDistance);
    return Arrays.stream(snrsDb).map(snrDb -> fromDecibels(snrDb - offsetDb)).toArray();
  }

  private double referenceSnrDb(double distance) {
    return Math.min(fullSnrDb(distance, 0), targetSnrDb);
  }

  private double fullSnrDb(double distance, double shadowDb) {
    double lossDb = lossAt1KmDb + lossPerDecadeDb * Math.log10(distance / 1000) + shadowDb;
    return transmitPowerDbm - lossDb - noiseDbm;
  }

  private static double fromDecibels(double decibels) {
    return Math.pow(10, decibels / 10);
  }
}
