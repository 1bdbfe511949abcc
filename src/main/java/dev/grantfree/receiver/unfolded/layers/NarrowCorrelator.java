package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.linalg.NarrowMatrix;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.kernel.KernelKind;
import java.util.List;

/**
 * The exact layer of a shortlisted schedule, in a cell so large that reading A is most of its time.
 * It sweeps some rows of an eight-bit copy only to nominate devices, so rounding does no harm, and
 * then correlates with those exactly.
 */
final class NarrowCorrelator extends ShortlistCorrelator {
  // From here A is beyond a core's share of the cache. More planes share the reading of it.
  private static final int FEWEST_ENTRIES = 1 << 22;
  private static final int MOST_PLANES = 2;

  private final NarrowMatrix narrow;
  private final int size;
  private final int first;
  private final int count;
  private final float[] inverseEnergies;
  private final float[] sums = NarrowMatrix.newSums();
  private final float[] energies;

  private NarrowCorrelator(Kernel kernel, int size, int first, int count) {
    super(kernel.exact(), kernel.uplink().planes());
    this.narrow =
        kernel.shared(
            NarrowMatrix.class, () -> new NarrowMatrix(kernel.uplink().pilots().toMatrix()));
    this.size = size;
    this.first = first;
    this.count = count;
    this.energies = new float[devices];
    this.inverseEnergies = kernel.inversePilotEnergies();
  }

  /** Where the list is short against the symbols, sweeps take the halves of A in turn. */
  static List<Correlator> inTurn(Kernel kernel, int size) {
    int rows = kernel.uplink().pilotLength();
    int half = rows / 2 & -NarrowMatrix.ROWS_AN_INT;
    return size <= half
        ? List.of(
            new NarrowCorrelator(kernel, size, 0, half),
            new NarrowCorrelator(kernel, size, half, half))
        : List.of(new NarrowCorrelator(kernel, size, 0, rows));
  }

  static boolean pays(Kernel kernel) {
    Uplink uplink = kernel.uplink();
    return kernel.kind() == KernelKind.DIRECT
        && uplink.pilots().toMatrix().data().length >= FEWEST_ENTRIES
        && uplink.planes() <= MOST_PLANES;
  }

  @Override
  void nominate(Iterate iterate) {
    iterate.work += narrow.correlationEnergies(residuals, planes, first, count, sums, energies);
    for (int j = 0; j < devices; j++) {
      energies[j] *= inverseEnergies[j];
    }
    for (int k = 0; k < iterate.signal.size(); k++) {
      energies[iterate.signal.devices()[k]] = Float.MAX_VALUE;
    }
    iterate.shortlist.renew(energies, size, 0);
  }
}
