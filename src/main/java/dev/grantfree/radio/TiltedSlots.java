package dev.grantfree.radio;

import dev.grantfree.core.Rng;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.util.MathArrays;

/**
 * Importance sampling of misses. Slots come in pairs: a plain one, and a tilted one in which a
 * sender is made hard to detect. One instance belongs to one thread.
 *
 * <p>A tilted slot draws a load, a tilt, and a device that must send, the weak ones more often. A
 * slot's weight is its true density over the mean density of the pair, summed over all loads, tilts
 * and senders that could have given it (the balance heuristic). So no weight exceeds 2, and a miss
 * that no tilt explains is still counted. Loads and tilts move towards those of the misses so far.
 * That leaves the estimate unbiased, as a slot is weighted by the probabilities that it was drawn
 * with.
 */
public final class TiltedSlots {
  /** Neighbouring tilts, and loads, lie so many standard deviations apart, so that they overlap. */
  private static final double SPACING = 1.5;

  private static final int MOST_TILTS = 48;
  private static final int LOADS = 5;
  private static final int PROBED_SLOTS = 16;

  /** Of the choice of a device, as a detector may also miss strong devices. */
  private static final double EVEN_SHARE = 0.3;

  /**
   * A slot, and what its misses count for.
   *
   * @param byLoad in proportion to the probability that each load gave it; likewise {@code byTilt}
   */
  public record Weighted(Transmission slot, double weight, double[] byLoad, double[] byTilt) {}

  private final Uplink uplink;
  private final Conditions conditions;
  private final GaussianSlots slots;

  /** The probability that a device sends in a plain slot. */
  private final double activity;

  private final double[] loads;
  private final double[] tilts;

  /** For each tilt, the probability of each device. */
  private final double[][] devices;

  private final AdaptiveChoice load;
  private final AdaptiveChoice tilt;

  /** For an uplink whose propagation {@link #obstacle} allows, and an activity above zero. */
  public TiltedSlots(Uplink uplink, Conditions conditions, long seed) {
    this.uplink = uplink;
    this.conditions = conditions;
    this.slots = new GaussianSlots(uplink, conditions);
    int count = uplink.dimensions().devices();
    this.activity = conditions.activity();
    // The root of a Poisson count has a standard deviation of one half.
    this.loads =
        DoubleStream.concat(
                DoubleStream.of(activity),
                IntStream.range(1, conditions.fixedCount() ? 1 : LOADS)
                    .mapToDouble(
                        i -> Math.pow(Math.sqrt(activity * count) + i * SPACING / 2, 2) / count)
                    .filter(higher -> higher < 1))
            .toArray();
    double[][] snrs = usualSnrs(seed);
    this.tilts = tilts(snrs);
    this.devices =
        Arrays.stream(tilts).mapToObj(one -> probabilities(snrs, one)).toArray(double[][]::new);
    this.load = new AdaptiveChoice(loads.length);
    this.tilt = new AdaptiveChoice(tilts.length);
  }

  /** What keeps such slots from being weighted: weights need fading of a known Gaussian density. */
  public static Optional<String> obstacle(Propagation propagation) {
    if (propagation.impairments().shapesFading()) {
      return Optional.of("Rician fading or correlated antennas");
    }
    return propagation.fading().gaussianPaths().isPresent()
        ? Optional.empty()
        : Optional.of("Doppler, a line of sight, or a channel from a script or a file");
  }

  /** The slot that {@link SlotGenerator#draw(Uplink, Conditions, long)} gives. */
  public Weighted plain(long seed) {
    return weighted(slots.draw(SlotGenerator.senders(uplink, conditions, seed), seed));
  }

  public Weighted tilted(long seed) {
    Rng rng = Rng.of(seed, "tilt");
    int level = tilt.draw(rng);
    int device = AdaptiveChoice.draw(devices[level], rng);
    GaussianSlots.Slot slot = slots.draw(sendersWith(device, loads[load.draw(rng)], seed), seed);
    slot.tilt(Arrays.binarySearch(slot.senders(), device), tilts[level]);
    return weighted(slot);
  }

  /** Tells how many of a slot's senders were missed. Both slots of a pair must be drawn first. */
  public void learn(Weighted slot, int misses) {
    if (misses * slot.weight > 0) {
      load.credit(misses * slot.weight, slot.byLoad);
      tilt.credit(misses * slot.weight, slot.byTilt);
    }
  }

  private Weighted weighted(GaussianSlots.Slot slot) {
    int[] senders = slot.senders();
    double[] byTilt = new double[tilts.length];
    for (int k = 0; k < senders.length; k++) {
      double[] ratios = slot.logRatios(k, tilts);
      for (int t = 0; t < tilts.length; t++) {
        byTilt[t] += tilt.probability(t) * devices[t][senders[k]] / activity * Math.exp(ratios[t]);
      }
    }
    double[] byLoad = new double[loads.length];
    byLoad[0] = load.probability(0);
    int silent = uplink.dimensions().devices() - senders.length;
    for (int l = 1; l < loads.length; l++) {
      byLoad[l] =
          load.probability(l)
              * Math.exp(
                  (senders.length - 1) * Math.log(loads[l] / activity)
                      + silent * Math.log((1 - loads[l]) / (1 - activity)));
    }
    double ratio = StatUtils.sum(byTilt) * StatUtils.sum(byLoad);
    return new Weighted(slot.finish(), 2 / (1 + ratio), byLoad, byTilt);
  }

  /** The senders at this load, given that {@code device} is one of them. */
  private int[] sendersWith(int device, double atLoad, long seed) {
    int[] senders = SlotGenerator.senders(uplink, conditions.withActivity(atLoad), seed);
    if (Arrays.binarySearch(senders, device) < 0) {
      if (conditions.fixedCount()) {
        senders[Rng.of(seed, "replaced").nextInt(senders.length)] = device;
      } else {
        senders = ArrayUtils.add(senders, device);
      }
      Arrays.sort(senders);
    }
    return senders;
  }

  /**
   * Roughly, the SNRs of each device's filters: its received energy at each access point and in
   * each shape, times what a few slots show that such energy is worth. They only steer the
   * sampling.
   */
  private double[][] usualSnrs(long seed) {
    Dimensions dimensions = uplink.dimensions();
    double[] shares = slots.shares();
    double[][] energies = new double[dimensions.devices()][];
    for (int device = 0; device < energies.length; device++) {
      double pilot = uplink.pilots().columnEnergy(dimensions.layout().firstColumn(device));
      energies[device] = new double[dimensions.points() * shares.length];
      for (int i = 0; i < energies[device].length; i++) {
        energies[device][i] =
            pilot * uplink.gains().at(i / shares.length)[device] * shares[i % shares.length];
      }
    }
    DescriptiveStatistics worth = new DescriptiveStatistics();
    for (int probe = 0; probe < PROBED_SLOTS; probe++) {
      long own = Rng.split(seed, "probe", probe);
      int device = Rng.of(own, "device").nextInt(energies.length);
      GaussianSlots.Slot slot = slots.draw(sendersWith(device, activity, own), own);
      for (int k = 0; k < slot.senders().length; k++) {
        worth.addValue(slot.snr(k) / StatUtils.sum(energies[slot.senders()[k]]));
      }
    }
    double usual = worth.getPercentile(50);
    Arrays.stream(energies).forEach(own -> MathArrays.scaleInPlace(usual, own));
    return energies;
  }

  /** From 0 to 1, spaced evenly in the logarithm of the strongest filter's variance. */
  private double[] tilts(double[][] snrs) {
    double strongest = Math.max(1, Arrays.stream(snrs).mapToDouble(StatUtils::max).max().orElse(1));
    double range = Math.log1p(strongest);
    double deviation = Math.sqrt(2.0 / uplink.dimensions().planes());
    int steps = (int) Math.min(MOST_TILTS, Math.ceil(range / (SPACING * deviation)));
    return IntStream.rangeClosed(0, steps)
        .mapToDouble(step -> Math.expm1(range * step / steps) / strongest)
        .toArray();
  }

  /** By Chernoff's bound on each device's misses, at the exponent that this tilt stands for. */
  private double[] probabilities(double[][] snrs, double exponent) {
    double outputs = (double) uplink.dimensions().antennas() / uplink.dimensions().points();
    double[] logBounds = new double[snrs.length];
    for (int device = 0; device < snrs.length; device++) {
      for (double snr : snrs[device]) {
        logBounds[device] +=
            outputs / 2 * (exponent * Math.log1p(snr) - Math.log1p(exponent * snr));
      }
    }
    double highest = StatUtils.max(logBounds);
    double[] bounds = Arrays.stream(logBounds).map(log -> Math.exp(log - highest)).toArray();
    return Arrays.stream(MathArrays.normalizeArray(bounds, 1 - EVEN_SHARE))
        .map(share -> share + EVEN_SHARE / snrs.length)
        .toArray();
  }
}
