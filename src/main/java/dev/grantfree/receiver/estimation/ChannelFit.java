package dev.grantfree.receiver.estimation;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.AccessPoint;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.List;
import java.util.stream.IntStream;

/** A {@link SupportFit} at each access point, with the gains there. */
final class ChannelFit {
  private final List<SupportFit> fits;
  private final Matrix heard;
  private final SparseRows own;

  ChannelFit(ReceiverBelief belief, Multiplier multiplier) {
    List<ReceiverBelief> points =
        IntStream.range(0, belief.dimensions().points())
            .mapToObj(index -> AccessPoint.servingAll(belief, index).belief())
            .toList();
    this.fits = points.stream().map(point -> new SupportFit(point, multiplier)).toList();
    Dimensions point = points.get(0).dimensions();
    this.heard = Matrix.zeros(point.pilotLength(), point.antennas(), point.complex());
    this.own = new SparseRows(point.planes(), 0);
  }

  /** Sets the values of {@code signal}'s columns. */
  void fit(Matrix observation, SparseRows signal) {
    int length = heard.data().length;
    int planes = own.planes();
    own.resize(signal.size());
    System.arraycopy(signal.columns(), 0, own.columns(), 0, signal.size());
    for (int point = 0; point < fits.size(); point++) {
      System.arraycopy(observation.data(), point * length, heard.data(), 0, length);
      fits.get(point).fit(heard, own);
      for (int k = 0; k < own.size(); k++) {
        System.arraycopy(
            own.values(),
            k * planes,
            signal.values(),
            k * signal.planes() + point * planes,
            planes);
      }
    }
  }
}
