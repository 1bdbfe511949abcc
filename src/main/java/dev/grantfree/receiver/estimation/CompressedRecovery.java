package dev.grantfree.receiver.estimation;

import dev.grantfree.core.Matrix;
import dev.grantfree.linalg.CovarianceFactor;
import dev.grantfree.linalg.Floats;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.linalg.Operand;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.BaselineConfiguration;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * Runs a recovery on a square R in place of Y, where there are more antennas than symbols.
 *
 * <p>Y = RQ, with RRᴴ = YYᴴ and orthonormal rows in Q. Every algorithm here is invariant to a
 * rotation of the antennas, so it finds in R what it would in Y, and X = X′Q. Its statistics must
 * count {@link ReceiverBelief#realDimensions}, not the planes that it is given.
 */
public final class CompressedRecovery implements Recovery {

  private final Recovery inner;
  private final Decision compact;
  private final Multiplier multiplier = new Multiplier();
  private final CovarianceFactor factor;
  private final Matrix root;
  private final Matrix rotation;
  private final float[] energies;
  private final int[] found;
  private float[] rows = new float[0];
  private float[] product = new float[0];

  private CompressedRecovery(ReceiverBelief belief, Function<ReceiverBelief, Recovery> algorithm) {
    Dimensions dimensions = belief.dimensions();
    int symbols = dimensions.pilotLength();
    ReceiverBelief square = belief.compressedTo(symbols);
    this.inner = algorithm.apply(square);
    this.compact = new Decision(square.dimensions());
    this.factor = new CovarianceFactor(symbols, dimensions.complex(), multiplier);
    this.root = Matrix.zeros(symbols, symbols, dimensions.complex());
    this.rotation = Matrix.zeros(symbols, dimensions.antennas(), dimensions.complex());
    this.energies = new float[dimensions.columns()];
    this.found = new int[dimensions.columns()];
  }

  /** The algorithm, which gets compressed observations if that saves work. */
  public static Recovery of(ReceiverBelief belief, Function<ReceiverBelief, Recovery> algorithm) {
    return pays(belief.dimensions())
        ? new CompressedRecovery(belief, algorithm)
        : algorithm.apply(belief);
  }

  /** Prepares a baseline that needs no tuning, with compression where that pays. */
  public static Baseline.Preparer preparer(
      BiFunction<BaselineConfiguration, ReceiverBelief, Recovery> algorithm) {
    return (asked, belief, progress) -> () -> of(belief, own -> algorithm.apply(asked, own));
  }

  /** Compression needs interchangeable antennas, and so a single access point. */
  public static boolean pays(Dimensions dimensions) {
    return dimensions.points() == 1
        && dimensions.antennas() > dimensions.pilotLength()
        && dimensions.columns() > dimensions.pilotLength();
  }

  /** The R of an observation, as a new matrix. */
  public static Matrix root(Matrix observation) {
    Matrix root = Matrix.zeros(observation.rows(), observation.rows(), observation.complex());
    new CovarianceFactor(observation.rows(), observation.complex(), new Multiplier())
        .rootOf(observation, 0, root);
    return root;
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    long before = multiplier.multiplyAdds();
    if (!factor.rootOf(observation, observation.columns(), root)) {
      decision.fail(0);
      return;
    }
    // Expanding the estimate costs about as much as compressing Y did.
    long compressing = multiplier.multiplyAdds() - before;
    compact.begin(decision.prior(), decision.deadline().between(compressing, compressing));
    inner.recover(root, compact);
    System.arraycopy(compact.scores(), 0, decision.scores(), 0, energies.length);
    if (!compact.hasSignal()) {
      decision.finishDetection(
          compact.residualEnergy(), compact.work() + multiplier.multiplyAdds() - before);
      return;
    }
    expand(compact.signal(), decision.signal());
    decision.finishRotated(compact, compact.work() + multiplier.multiplyAdds() - before);
  }

  private void expand(Matrix from, Matrix to) {
    int devices = from.rows();
    Floats.rowEnergies(from.data(), 0, from.planes(), devices, energies);
    int count = Floats.indicesAbove(0, energies, devices, found);
    int height = CovarianceFactor.pad(count);
    if (product.length < height * to.planes()) {
      rows = new float[2 * height * from.planes()];
      product = new float[2 * height * to.planes()];
    }
    for (int p = 0; p < from.planes(); p++) {
      for (int k = 0; k < height; k++) {
        rows[p * height + k] = k < count ? from.data()[p * devices + found[k]] : 0;
      }
    }
    factor.whitened(0, rotation);
    multiplier.multiply(
        Operand.over(rows, height, from.columns(), from.parts()),
        rotation.data(),
        0,
        to.planes(),
        product,
        0);
    for (int p = 0; p < to.planes(); p++) {
      Arrays.fill(to.data(), p * devices, (p + 1) * devices, 0);
      for (int k = 0; k < count; k++) {
        to.data()[p * devices + found[k]] = product[p * height + k];
      }
    }
  }
}
