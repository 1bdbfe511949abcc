package dev.grantfree.api;

import dev.grantfree.recover.Recovered;
import java.util.List;
import java.util.OptionalDouble;

/** What a {@link Receiver} made of some observations. */
public final class Result {
  private final Recovered recovered;

  Result(Recovered recovered) {
    this.recovered = recovered;
  }

  /** The number of observations. */
  public int count() {
    return recovered.count();
  }

  /**
   * The estimate of X, shaped like the observations but with a row for each device.
   *
   * @throws IllegalStateException after an algorithm that only detects, such as {@code covariance}
   */
  public Matrix signal() {
    if (!recovered.hasSignal()) {
      throw new IllegalStateException("this algorithm only detects, and estimates no signal");
    }
    return new Matrix(recovered.signal());
  }

  /** The devices detected in one observation, in rising order; both count from 0. */
  public int[] detected(int observation) {
    return recovered.detected(observation);
  }

  /**
   * Why some observations' X is not unique or cannot be trusted, as {@code grantfree recover}
   * prints it. A receiver from {@link Receiver#train} does not check, and gives none.
   */
  public List<String> warnings() {
    return recovered.warnings();
  }

  /** Σ‖x̂ − x‖² / Σ‖x‖² in dB; empty if the truth is all zero, or there is no signal. */
  public OptionalDouble nmseDb(Matrix truth) {
    return recovered.against(truth.values("the array X")).nmseDb();
  }
}
