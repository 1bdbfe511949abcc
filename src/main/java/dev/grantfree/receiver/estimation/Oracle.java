package dev.grantfree.receiver.estimation;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.SparseRows;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Decision.Status;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.ReceiverBelief;
import java.util.Arrays;
import java.util.Set;

/** The MMSE estimate given who sent. No receiver has a smaller mean squared error. */
public final class Oracle implements Genie {
  public static final Baseline FACTORY =
      Baseline.bound(
          "oracle",
          Set.of(DetectorFactory.KERNEL),
          Oracle::new,
          Prior.POINT_GAINS,
          Prior.ONE_DELAY,
          Prior.CHANNEL_MODES);

  private final ReceiverBelief belief;
  private final Multiplier multiplier = new Multiplier();
  private final ChannelFit fit;
  private final SparseRows signal;
  private final float[] residual;

  public Oracle(ReceiverBelief belief) {
    this.belief = belief;
    this.fit = new ChannelFit(belief, multiplier);
    this.signal = new SparseRows(belief.dimensions().planes(), 0);
    this.residual = new float[signal.planes() * belief.dimensions().pilotLength()];
  }

  @Override
  public void reveal(int[] senders) {
    signal.resize(senders.length);
    System.arraycopy(senders, 0, signal.columns(), 0, senders.length);
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    long workBefore = multiplier.multiplyAdds();
    fit.fit(observation, signal);
    double left =
        multiplier.residual(observation.data(), belief.operators().forward(), signal, residual);
    signal.writeTo(decision.signal());
    Arrays.fill(decision.scores(), 0);
    for (int k = 0; k < signal.size(); k++) {
      decision.scores()[signal.columns()[k]] = 1;
    }
    decision.finish(Status.RECOVERED, left, multiplier.multiplyAdds() - workBefore);
  }
}
