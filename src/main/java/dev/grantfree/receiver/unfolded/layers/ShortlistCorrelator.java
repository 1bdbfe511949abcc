package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.receiver.kernel.Equations;
import java.util.Arrays;
import java.util.List;

/** Correlates with the pilots on an iterate's shortlist, and gives all other devices zero. */
sealed class ShortlistCorrelator extends Correlator permits NarrowCorrelator {
  private final float[] row;

  ShortlistCorrelator(Equations exact, int planes) {
    super(exact, planes);
    this.row = new float[planes];
  }

  @Override
  final void correlate(List<Iterate> group, float[] out) {
    Arrays.fill(out, 0, group.size() * planes * devices, 0);
    for (int i = 0; i < group.size(); i++) {
      Iterate iterate = group.get(i);
      iterate.residualEnergy = writeResidual(iterate, 0);
      iterate.correlationStart = i * planes * devices;
      nominate(iterate);
      for (int k = 0; k < iterate.shortlist.size(); k++) {
        int device = iterate.shortlist.columns()[k];
        multiplier.adjointRow(equations.matrix(), device, residuals, 0, planes, row, 0);
        for (int p = 0; p < planes; p++) {
          out[iterate.correlationStart + p * devices + device] = row[p];
        }
      }
      iterate.work += productWork(iterate.shortlist.size());
    }
  }

  /** May change the shortlist, now that the residual is known. */
  void nominate(Iterate iterate) {}
}
