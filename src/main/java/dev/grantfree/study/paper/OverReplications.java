package dev.grantfree.study.paper;

import dev.grantfree.measure.stats.Interval;
import dev.grantfree.measure.stats.Ratio;
import java.util.List;

/**
 * Makes one figure of a figure from each replication. Its interval is Student's t over the
 * replications, which covers training and test alike. A few replications can agree by chance, so it
 * is never narrower than their own intervals imply. The figure of a single one stays as it is.
 */
final class OverReplications {

  private OverReplications() {}

  /** For figures of any sign, whose intervals are symmetric. */
  static Interval mean(List<Interval> figures) {
    if (figures.size() == 1) {
      return figures.get(0);
    }
    Interval between = Ratio.mean(figures.stream().mapToDouble(Interval::value).toArray());
    double squares = figures.stream().mapToDouble(f -> Math.pow(f.high() - f.value(), 2)).sum();
    double margin = Math.sqrt(squares) / figures.size();
    double mean = between.value();
    return between.covering(new Interval(mean, mean - margin, mean + margin));
  }

  /**
   * For errors, times and ratios, which trainings spread by factors: the mean of the logarithms.
   */
  static Interval geometricMean(List<Interval> figures) {
    if (figures.size() == 1) {
      return figures.get(0);
    }
    return mean(figures.stream().map(figure -> figure.map(Math::log)).toList()).map(Math::exp);
  }
}
