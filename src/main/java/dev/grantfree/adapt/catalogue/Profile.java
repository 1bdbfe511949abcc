package dev.grantfree.adapt.catalogue;

import dev.grantfree.link.Validation;
import java.util.List;

/**
 * How one configuration did at each of a catalogue's loads.
 *
 * @param peak at a load that about one usual slot in a hundred reaches
 */
public record Profile(Loads loads, List<Validation> levels, Validation peak) {
  // Rare crowded slots can cause most of a run's error, and a few hundred usual slots include none.
  private static final double PEAK_WEIGHT = 0.02;

  // Errors below these differ only by rounding or by chance.
  private static final double LEAST_NMSE = 1e-9;
  private static final double LEAST_MISSED = 1e-3;

  public Validation at(int level) {
    return levels.get(level);
  }

  Validation usual() {
    return at(loads.usual());
  }

  /** Whether this loses significantly more packets, which is the first criterion for ranking. */
  public boolean losesMoreThan(Profile other, int level) {
    return at(level).losesMoreThan(other.at(level));
  }

  /**
   * The second criterion: NMSE, or missed detection for an algorithm that estimates no channels.
   */
  public double errorDb(int level) {
    double weight = level == loads.usual() ? PEAK_WEIGHT : 0;
    return 10 * Math.log10((1 - weight) * error(at(level)) + weight * error(peak));
  }

  /** The mean multiply-adds of a slot with so many senders: linear between levels, flat beyond. */
  public double work(double senders) {
    int above = 0;
    while (above < loads.levels() && loads.at(above) < senders) {
      above++;
    }
    if (above == 0 || above == loads.levels()) {
      return at(Math.min(above, loads.levels() - 1)).meanWork();
    }
    double share = (senders - loads.at(above - 1)) / (loads.at(above) - loads.at(above - 1));
    return (1 - share) * at(above - 1).meanWork() + share * at(above).meanWork();
  }

  static double error(Validation validation) {
    Double nmseDb = validation.nmseDb();
    return nmseDb == null
        ? LEAST_MISSED + validation.missed()
        : LEAST_NMSE + Math.pow(10, nmseDb / 10);
  }
}
