package dev.grantfree.radio;

import dev.grantfree.core.Matrix;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;

/**
 * An analogue-to-digital converter for each real and imaginary part, with evenly spaced levels.
 * Each antenna's gain control scales the step to the slot's power, as is best for a Gaussian input.
 *
 * @param step between levels, for an input of variance 1
 * @param distortion ρ, the mean squared error for such an input. The output is 1 − ρ times the
 *     input, plus uncorrelated noise of variance ρ(1 − ρ).
 */
public record Adc(int levels, double step, double distortion) {
  static final int MOST_BITS = 12;
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

  static Adc of(int bits) {
    int levels = 1 << bits;
    UnivariatePointValuePair best =
        new BrentOptimizer(1e-6, 1e-9)
            .optimize(
                new UnivariateObjectiveFunction(step -> error(levels, step)),
                GoalType.MINIMIZE,
                new SearchInterval(2.0 / levels, 12.0 / levels),
                MaxEval.unlimited());
    return new Adc(levels, best.getPoint(), best.getValue());
  }

  /** The power of the quantisation noise, relative to the input's power. */
  public double noiseShare() {
    return distortion / (1 - distortion);
  }

  void convert(Matrix observation) {
    float[] values = observation.data();
    int length = observation.parts() * observation.rows();
    double highest = (levels - 1) / 2.0;
    for (int antenna = 0; antenna < observation.columns(); antenna++) {
      double unit = step * Math.sqrt(observation.columnEnergy(antenna) / length);
      for (int i = antenna * length; unit > 0 && i < (antenna + 1) * length; i++) {
        values[i] =
            (float)
                (unit * Math.max(-highest, Math.min(Math.floor(values[i] / unit) + 0.5, highest)));
      }
    }
  }

  /** E(x − q)² = 1 − 2·E(xq) + E(q²), summed over the levels above zero. */
  private static double error(int levels, double step) {
    double error = 1;
    for (int k = 0; k < levels / 2; k++) {
      double level = (k + 0.5) * step;
      double top = k == levels / 2 - 1 ? Double.POSITIVE_INFINITY : (k + 1) * step;
      double mean = NORMAL.density(k * step) - NORMAL.density(top);
      error += 2 * level * (level * NORMAL.probability(k * step, top) - 2 * mean);
    }
    return error;
  }
}
