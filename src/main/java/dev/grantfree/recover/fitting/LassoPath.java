package dev.grantfree.recover.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The row-wise LASSO, min ½‖Y − A X‖² + λ Σ‖xⱼ‖, for falling λ: coordinate descent in doubles, each
 * solution starting from the last.
 */
final class LassoPath {
  private static final int PENALTIES = 20;
  private static final int MOST_PENALTIES = 45;
  private static final double FALL = 0.65;

  /** Descent ends when no row moves by more than this share of λ. */
  private static final double TOLERANCE = 0.003;

  /** The multiply-adds that one λ may take, roughly. */
  private static final double WORK = 2e7;

  private static final int FEWEST_SWEEPS = 20;
  private static final int MOST_SWEEPS = 500;

  /**
   * With more degrees of freedom than this share of the equations, the risk cannot be estimated.
   */
  private static final double MOST_DEGREES_OF_FREEDOM = 0.9;

  private final Evidence evidence;
  private final SignalModel model;
  private final double[][] weights;
  private final double[][][] correlations;

  /** One solution, and its error as generalised cross-validation estimates it. */
  record PathPoint(SignalRows signal, double penalty, double risk) {}

  private LassoPath(Evidence evidence) {
    this.evidence = evidence;
    this.model = evidence.model();
    this.weights = new double[model.devices()][model.planes()];
    this.correlations = evidence.columns().correlations(evidence.observation());
  }

  static List<PathPoint> of(Evidence evidence) {
    return new LassoPath(evidence).follow();
  }

  private List<PathPoint> follow() {
    int[] all = IntStream.range(0, model.devices()).toArray();
    double[] row = new double[model.planes()];
    double penalty = Arrays.stream(all).mapToDouble(j -> unshrunk(j, row)).max().orElseThrow();
    double perSweep = (double) model.devices() * model.pilotLength() * model.planes();
    double sweeps = Math.min(Math.max(WORK / perSweep, FEWEST_SWEEPS), MOST_SWEEPS);
    List<PathPoint> path = new ArrayList<>();
    while (path.size() < PENALTIES || (path.size() < MOST_PENALTIES && stillImproves(path))) {
      penalty *= FALL;
      int done = 0;
      while (sweep(penalty) > TOLERANCE * penalty && done < sweeps) {
        done++;
      }
      SignalRows signal = evidence.columns().signal(all, weights);
      double used = degreesOfFreedom(penalty) / model.pilotLength();
      double risk =
          used > MOST_DEGREES_OF_FREEDOM
              ? Double.POSITIVE_INFINITY
              : evidence.residual(signal) / ((1 - used) * (1 - used));
      path.add(new PathPoint(signal, penalty, risk));
    }
    return path;
  }

  private static boolean stillImproves(List<PathPoint> path) {
    return path.get(path.size() - 1).risk < path.get(path.size() - 2).risk;
  }

  /** Returns the largest change of an entry. */
  private double sweep(double penalty) {
    double largest = 0;
    double[] row = new double[model.planes()];
    for (int j = 0; j < weights.length; j++) {
      double norm = unshrunk(j, row);
      double kept = norm > penalty ? 1 - penalty / norm : 0;
      for (int antenna = 0; antenna < correlations.length; antenna++) {
        int at = antenna * model.parts();
        double real = weights[j][at] - kept * row[at];
        double imaginary = model.complex() ? weights[j][at + 1] - kept * row[at + 1] : 0;
        if (real != 0 || imaginary != 0) {
          Planes.add(real, imaginary, evidence.columns().gram(j), correlations[antenna]);
          largest = Math.max(largest, Math.abs(real) + Math.abs(imaginary));
        }
      }
      for (int plane = 0; plane < row.length; plane++) {
        weights[j][plane] = kept * row[plane];
      }
    }
    return largest;
  }

  /** Fills in a device's best weights given the others', and returns their norm. */
  private double unshrunk(int device, double[] row) {
    int plane = 0;
    for (double[][] antenna : correlations) {
      for (double[] part : antenna) {
        row[plane] = weights[device][plane] + part[device];
        plane++;
      }
    }
    return Math.sqrt(SignalModel.energy(row));
  }

  /**
   * A non-zero row has one for its length, and those of its direction times the share that
   * shrinking keeps.
   */
  private double degreesOfFreedom(double penalty) {
    return Arrays.stream(weights)
            .mapToDouble(row -> Math.sqrt(SignalModel.energy(row)))
            .filter(norm -> norm > 0)
            .map(norm -> 1 + (model.planes() - 1) * norm / (norm + penalty))
            .sum()
        / model.planes();
  }
}
