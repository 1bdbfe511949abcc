package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.linalg.NarrowMatrix;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import java.util.List;

/**
 * The exact layer of a shortlisted schedule, in a cell so large that reading A is most of its time.
 * It sweeps some rows of an eight-bit copy only to nominate devices, so rounding does no harm, and
 * then correlates with those exactly.
 */
final class NarrowCorrelator extends ShortlistCorrelator {
  // From this size on, A exceeds a core's share of the cache. With more planes, reading A matters
  // less.
  private static final int FEWEST_ENTRIES = 1 << 22;
  private static final int MOST_PLANES = 2;

  private final NarrowMatrix narrow;
  private final int size;
  private final int first;
  private final int count;
  private final float[] inverseEnergies;
  private final float[] sums = NarrowMatrix.newSums();
  private final float[] energies;

  private NarrowCorrelator(PilotOperators operators, int planes, int size, int first, int count) {
    super(operators.exact(), planes);
    this.narrow =
        operators.shared(NarrowMatrix.class, () -> new NarrowMatrix(operators.matrix().toMatrix()));
    this.size = size;
    this.first = first;
    this.count = count;
    this.energies = new float[devices];
    this.inverseEnergies = operators.inversePilotEnergies();
  }

  /**
   * If the shortlist is at most half the pilot length, sweeps alternate between the halves of A's
   * rows.
   */
  static List<Correlator> inTurn(PilotOperators operators, int planes, int size) {
    int rows = operators.matrix().rows();
    int half = rows / 2 & -NarrowMatrix.ROWS_AN_INT;
    return size <= half
        ? List.of(
            new NarrowCorrelator(operators, planes, size, 0, half),
            new NarrowCorrelator(operators, planes, size, half, half))
        : List.of(new NarrowCorrelator(operators, planes, size, 0, rows));
  }

  static boolean pays(PilotOperators operators, int planes) {
    return operators.kind() == KernelKind.DIRECT
        && operators.matrix().toMatrix().data().length >= FEWEST_ENTRIES
        && planes <= MOST_PLANES;
  }

  @Override
  void nominate(Iterate iterate) {
    iterate.work += narrow.correlationEnergies(residuals, planes, first, count, sums, energies);
    for (int j = 0; j < devices; j++) {
      energies[j] *= inverseEnergies[j];
    }
    for (int k = 0; k < iterate.signal.size(); k++) {
      energies[iterate.signal.columns()[k]] = Float.MAX_VALUE;
    }
    iterate.shortlist.renew(energies, size, 0);
  }
}
