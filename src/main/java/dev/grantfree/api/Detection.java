package dev.grantfree.api;

import dev.grantfree.core.BadInputException;
import java.util.Optional;
import java.util.OptionalLong;

/** A {@link Detector}'s answer for one slot. Immutable. */
public final class Detection {
  private final double[] scores;
  private final Optional<Matrix> signal;
  private final OptionalLong work;

  private Detection(double[] scores, Optional<Matrix> signal, OptionalLong work) {
    this.scores = scores;
    this.signal = signal;
    this.work = work;
  }

  /**
   * For each device a number from zero up, which is the larger the likelier it has sent. With
   * delays, give one for each column of A: a device's highest then names its delay.
   */
  public static Detection of(double[] scores) {
    for (int device = 0; device < scores.length; device++) {
      if (!(scores[device] >= 0)) {
        throw new BadInputException(
            "scores run from zero up, but that of device " + device + " is " + scores[device]);
      }
    }
    return new Detection(scores.clone(), Optional.empty(), OptionalLong.empty());
  }

  /** Adds an estimate of X, n × antennas. Without one, NMSE is not reported. */
  public Detection withSignal(Matrix estimate) {
    return new Detection(scores, Optional.of(estimate), work);
  }

  /**
   * Says how many real multiply-adds the slot took, which the virtual clock turns into latency.
   * Without it the work is unknown, and the clock charges one product AᴴY.
   */
  public Detection withWork(long multiplyAdds) {
    if (multiplyAdds < 0) {
      throw new BadInputException("work cannot be negative, but is " + multiplyAdds);
    }
    return new Detection(scores, signal, OptionalLong.of(multiplyAdds));
  }

  public double[] scores() {
    return scores.clone();
  }

  public Optional<Matrix> signal() {
    return signal;
  }

  public OptionalLong work() {
    return work;
  }
}
