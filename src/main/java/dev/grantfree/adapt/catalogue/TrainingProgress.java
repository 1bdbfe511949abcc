package dev.grantfree.adapt.catalogue;

/** Hears how the training before a run is going, from several threads but one call at a time. */
@FunctionalInterface
public interface TrainingProgress {

  TrainingProgress NONE = fraction -> {};

  /** So much of all the work is done, from 0 to 1. */
  void update(double fraction);
}
