package dev.grantfree.receiver;

import java.util.Optional;

/** Knows algorithms beyond the built-in ones. Found by {@link java.util.ServiceLoader}. */
public interface AlgorithmSource {
  Optional<DetectorFactory> find(String name);
}
