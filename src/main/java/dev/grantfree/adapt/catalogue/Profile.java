package dev.grantfree.adapt.catalogue;

import dev.grantfree.link.Validation;
import java.util.List;

/**
 * How one configuration did at each of a catalogue's loads.
 *
 * @param peak at the load of an everyday slot that chance has made crowded
 */
public record Profile(Loads loads, List<Validation> levels, Validation peak) {
  // Rare crowded slots can carry most of a run's error, and a few hundred usual ones hold none.
  private static final double PEAK_WEIGHT = 0.02;

  private static final double DEVIATIONS = 2;

  // Below these, a difference is rounding or luck.
  private static final double LEAST_NMSE = 1e-9;
  private static final double LEAST_MISSED = 1e-3;

  public Validation at(int level) {
    return levels.get(level);
  }

  Validation usual() {
    return at(loads.usual());
  }

  /**
   * What configurations are ranked by first: whether one loses more packets than chance explains.
   */
  public boolean losesMoreThan(Profile other, int level) {
    Validation theirs = other.at(level);
    double lost = theirs.lost() * theirs.senders();
    return at(level).lost()
        > (lost + 1 + DEVIATIONS * Math.sqrt(lost)) / Math.max(theirs.senders(), 1);
  }

  /** What breaks a tie: NMSE, or missed detection where there is no estimate. */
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
