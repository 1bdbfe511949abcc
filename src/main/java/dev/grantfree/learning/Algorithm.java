package dev.grantfree.learning;

/** A way to recover, which may have to learn or tune before it can run. */
@FunctionalInterface
public interface Algorithm {
  Prepared prepare(Configuration configuration, Setting setting);

  /** Whether {@code receiver.layers} makes a difference to it. */
  default boolean hasLayers() {
    return true;
  }
}
