package dev.grantfree.bench;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.util.MathArrays;

/**
 * Times things that are to be compared. They take turns, so that a machine whose speed wanders
 * treats all alike.
 */
final class Race {
  private final double[][] figures;

  private Race(double[][] figures) {
    this.figures = figures;
  }

  static Race run(int rounds, List<DoubleSupplier> runners) {
    double[][] figures = new double[runners.size()][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int runner = 0; runner < figures.length; runner++) {
        figures[runner][round] = runners.get(runner).getAsDouble();
      }
    }
    return new Race(figures);
  }

  /** The lowest figure that each runner gave in {@code rounds} turns. */
  static double[] best(int rounds, List<DoubleSupplier> runners) {
    return Arrays.stream(run(rounds, runners).figures).mapToDouble(StatUtils::min).toArray();
  }

  double median(int runner) {
    return new Median().evaluate(figures[runner]);
  }

  /** For turns too long to find a quiet moment: the median of each round's own ratio. */
  double ratio(int runner, int other) {
    return new Median().evaluate(MathArrays.ebeDivide(figures[runner], figures[other]));
  }
}
