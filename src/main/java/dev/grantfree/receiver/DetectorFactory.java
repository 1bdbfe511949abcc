package dev.grantfree.receiver;

import java.util.List;
import java.util.Set;

/** An algorithm as users name it: what it reads and needs, what it offers, and how it is made. */
public interface DetectorFactory {
  String LAYERS = "receiver.layers";
  String REFIT = "receiver.refit";
  String KERNEL = "receiver.kernel";
  String THRESHOLD = "receiver.threshold";
  String MODEL = "receiver.model";
  String SERVING = "cell.serving-points";

  String name();

  /** The settings that it reads, of those that not every algorithm does. */
  Set<String> settings();

  /**
   * What {@code auto} ranges over: configurations that keep the pins, with the most thorough last.
   * Pinning all values of one of them gives that one alone.
   */
  List<Configuration> candidates(Pins pins, CellOutline cell);

  /** Trains or tunes as the algorithm needs. The same arguments give the same result. */
  TrainedDetector prepare(Configuration configuration, ReceiverBelief belief, Progress progress);

  /** What its decisions take into account, in this configuration. */
  default Set<Prior> priors(Configuration configuration) {
    return Set.of();
  }

  /** Whether {@link #prepare} trains a model, which is worth keeping. */
  default boolean learns() {
    return false;
  }

  /** Whether its recoveries are {@link Genie}s. */
  default boolean needsSenders() {
    return false;
  }
}
