package dev.grantfree.receiver.unfolded.training;

/** The Adam optimiser (Kingma and Ba, 2015), with its usual constants. */
public final class Adam {
  private static final double MEAN_DECAY = 0.9;
  private static final double SQUARE_DECAY = 0.999;
  private static final double EPSILON = 1e-8;

  private final double[] means;
  private final double[] squares;
  private int steps;

  public Adam(int parameters) {
    this.means = new double[parameters];
    this.squares = new double[parameters];
  }

  /** Moves {@code parameters} one step against {@code gradient}. */
  public void step(double[] parameters, double[] gradient, double rate) {
    steps++;
    double meanBias = 1 - Math.pow(MEAN_DECAY, steps);
    double squareBias = 1 - Math.pow(SQUARE_DECAY, steps);
    for (int i = 0; i < means.length; i++) {
      means[i] += (1 - MEAN_DECAY) * (gradient[i] - means[i]);
      squares[i] += (1 - SQUARE_DECAY) * (gradient[i] * gradient[i] - squares[i]);
      parameters[i] -=
          rate * (means[i] / meanBias) / (Math.sqrt(squares[i] / squareBias) + EPSILON);
    }
  }

  /** A rate that falls from {@code first} to zero along half a period of the cosine. */
  static double cosineRate(double first, int step, int steps) {
    return first * (1 + Math.cos(Math.PI * step / steps)) / 2;
  }
}
