package dev.grantfree.bench;

import org.jspecify.annotations.Nullable;

/** One implementation of one algorithm, ready to run on a {@link BenchCell}'s slots. */
interface Contender {
  /**
   * What a pass over some slots gave.
   *
   * @param nanos a slot's share of the time
   * @param nmseDb null if the algorithm only detects
   * @param multiplyAdds a slot's share; null if they are not counted
   */
  record Pass(double nanos, @Nullable Double nmseDb, @Nullable Double multiplyAdds) {}

  /** {@code missed} is a share of the senders, at the false-alarm rate of the cell's scenario. */
  record Errors(@Nullable Double nmseDb, double missed) {
    boolean reaches(double targetDb) {
      return nmseDb != null && nmseDb <= targetDb;
    }
  }

  /** Over all the slots that are reported. */
  Errors accuracy();

  /** Over the cell's slots for choosing, so that a choice gains nothing from luck in the report. */
  Errors choosingAccuracy();

  /** Such as "du-psista P=2 l=256 gaussian T=40". */
  String algorithm();

  /** A kernel's name, or "NumPy". */
  String engine();

  /** Recovers the first {@code count} slots, {@code batch} at a time. */
  Pass run(int count, int batch);
}
