package dev.grantfree.adapt.catalogue;

/** Hears how the training before a run is going, from several threads but one call at a time. */
@FunctionalInterface
public interface TrainingProgress {
  TrainingProgress NONE = (done, total, fraction) -> {};

  /**
   * More of the work is done.
   *
   * @param done the configurations that are ready, of {@code total}
   * @param fraction of all the work, from 0 to 1
   */
  void update(int done, int total, double fraction);
}
