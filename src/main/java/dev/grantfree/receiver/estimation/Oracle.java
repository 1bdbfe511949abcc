package dev.grantfree.receiver.estimation;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.kernel.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The MMSE estimate given who sent. No receiver has a smaller mean squared error. */
public final class Oracle implements Genie {
  public static final DetectorFactory FACTORY =
      new Baseline(
          "oracle",
          Set.of(DetectorFactory.KERNEL),
          List.of(1),
          true,
          Set.of(Prior.POINT_GAINS, Prior.ONE_DELAY),
          (asked, cell) -> () -> new Oracle(cell.kernel(), cell.conditions()));

  private final Kernel kernel;
  private final Multiplier multiplier = new Multiplier();
  private final ChannelFit fit;
  private final SparseRows signal;
  private final float[] residual;

  public Oracle(Kernel kernel, Conditions conditions) {
    this.kernel = kernel;
    this.fit = new ChannelFit(kernel, conditions, multiplier);
    this.signal = new SparseRows(kernel.uplink().planes(), 0);
    this.residual = new float[signal.planes() * kernel.uplink().pilotLength()];
  }

  @Override
  public void reveal(int[] senders) {
    signal.resize(senders.length);
    System.arraycopy(senders, 0, signal.devices(), 0, senders.length);
  }

  @Override
  public void recover(Matrix observation, Decision estimate) {
    long workBefore = multiplier.multiplyAdds();
    fit.fit(observation, signal);
    System.arraycopy(observation.data(), 0, residual, 0, residual.length);
    multiplier.addProduct(-1, kernel.pilots(), signal, residual, 0);
    signal.writeTo(estimate.signal());
    Arrays.fill(estimate.scores(), 0);
    for (int k = 0; k < signal.size(); k++) {
      estimate.scores()[signal.devices()[k]] = 1;
    }
    estimate.finish(
        Status.RECOVERED, Residuals.energy(residual), multiplier.multiplyAdds() - workBefore);
  }
}
