package dev.grantfree.receiver;

/** A way to recover, which may have to learn or tune before it can run. */
@FunctionalInterface
public interface DetectorFactory {
  TrainedDetector prepare(Configuration configuration, Preparation setting);

  /** Whether {@code receiver.layers} makes a difference to it. */
  default boolean hasLayers() {
    return true;
  }
}
