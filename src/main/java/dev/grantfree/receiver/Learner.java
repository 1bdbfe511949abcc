package dev.grantfree.receiver;

/**
 * A configuration with a model, which is cached, stored with a run, and retrained as a cell
 * changes.
 */
public interface Learner extends Configuration {

  /** Trains on slots that {@code belief} draws. The same belief gives the same model. */
  DetectorModel train(ReceiverBelief belief, Progress progress);

  /**
   * Trains for a cell that has changed. If it {@code isNear} what it was, {@code current} is a good
   * start.
   */
  default DetectorModel retrain(
      DetectorModel current, boolean isNear, ReceiverBelief belief, Progress progress) {
    return train(belief, progress);
  }

  /** Reads what {@link DetectorModel#toJson} wrote; throws a BadInputException if it cannot. */
  DetectorModel read(String json);

  /** The belief to train on, which may have more senders than the cell usually has. */
  default ReceiverBelief forTraining(ReceiverBelief belief) {
    return belief;
  }

  /** Equal for learners that train the same model. */
  default String cacheKey() {
    return choice().toString();
  }

  @Override
  default boolean learns() {
    return true;
  }

  @Override
  default TrainedDetector prepare(ReceiverBelief belief, Progress progress) {
    return TrainedDetector.of(belief, train(forTraining(belief), progress));
  }
}
