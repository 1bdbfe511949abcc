package dev.grantfree.receiver;

import dev.grantfree.core.Matrix;
import java.util.List;
import java.util.function.IntFunction;

/** A recovery that is told who sent: a bound to compare with, which no receiver can be. */
public interface Genie extends Recovery {
  /** Names the senders of the next observation. */
  void reveal(int[] senders);

  /** {@link Recovery#recoverAll}, which tells a genie the {@code senders} of each observation. */
  static void recoverAll(
      Recovery recovery,
      List<Matrix> observations,
      IntFunction<int[]> senders,
      List<Decision> decisions) {
    if (recovery instanceof Genie genie) {
      for (int i = 0; i < observations.size(); i++) {
        genie.reveal(senders.apply(i));
        genie.recover(observations.get(i), decisions.get(i));
      }
    } else {
      recovery.recoverAll(observations, decisions);
    }
  }
}
