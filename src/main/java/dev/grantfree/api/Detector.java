package dev.grantfree.api;

/**
 * Your own algorithm. Put a public class with a public constructor without arguments on the class
 * path, and give its full name as {@code receiver.algorithm}.
 *
 * <p>Each worker thread gets an instance of its own. It first sees synthetic slots, from whose
 * scores the threshold for {@code receiver.false-alarm} is set. For virtual runs to repeat, a
 * result must depend only on the cell and the observation. With {@code receiver.stateful = on},
 * each cell gets an instance instead, which sees that cell's slots in order and may keep a state.
 */
public interface Detector {
  /** Called once, before the first observation. */
  void prepare(Cell cell);

  /** With {@code receiver.stateful = on}, called before the first slot of each sequence. */
  default void reset() {}

  /** Judges one slot's Y, which is m × antennas. */
  Detection detect(Matrix observation);
}
