package dev.grantfree.receiver;

import dev.grantfree.receiver.kernel.SketchSpec;
import java.util.Optional;
import java.util.Set;

/** One way to run a detector, with all of its own settings decided, before any training. */
public interface Configuration {

  Choice choice();

  /** Trains or tunes as the algorithm needs. The same belief gives the same result. */
  TrainedDetector prepare(ReceiverBelief belief, Progress progress);

  /** The prior knowledge that its decisions use. */
  default Set<Prior> priors() {
    return Set.of();
  }

  /** Whether it learns a model from synthetic slots, which takes long enough to be cached. */
  default boolean learns() {
    return false;
  }

  /** Equal for configurations that differ only in how much work they do. */
  default String method() {
    return "";
  }

  /** Whether its recoveries end at their {@link Deadline}, with what they have by then. */
  default boolean answersAtDeadline() {
    return false;
  }

  /** The sketch that it needs, if any. */
  default Optional<SketchSpec> sketch() {
    return Optional.empty();
  }

  /** The same with so many times the iterations and refit rounds, as far as it has them. */
  default Configuration scaled(int iterationFactor, int roundFactor) {
    return this;
  }
}
