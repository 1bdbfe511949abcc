package dev.grantfree.link;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.grantfree.io.config.Section;
import dev.grantfree.radio.DataFormat;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.modes.RankedConfiguration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.apache.commons.io.function.Uncheck;

/**
 * Makes the receiver of every command: it resolves {@code auto}, loads or trains a model, and sets
 * the detection threshold. Thread-safe.
 *
 * @param settings the blocks from which the factory reads its own
 * @param data empty without a data phase
 */
public record ReceiverBuilder(
    DetectorFactory factory,
    Section settings,
    double falseAlarm,
    Optional<DataFormat> data,
    ModelCache cache) {
  /** What a controller may choose from, with the most thorough last. */
  public List<Configuration> candidates(CellOutline cell) {
    List<Configuration> candidates = factory.candidates(settings, cell);
    // A user's own detector gets Y as it is, and is told the channel's statistics.
    if (cell.usefulRank() == CellOutline.IDEAL || !isBuiltIn()) {
      return candidates;
    }
    OptionalInt fixed = RankedConfiguration.read(settings);
    return RankedConfiguration.ofAll(
        candidates, fixed.orElse(cell.usefulRank()), fixed.isEmpty() && !factory.needsSenders());
  }

  /** Where a command with no deadline starts; see {@link ValidatedDetector#auto}. */
  public Configuration mostThorough(CellOutline cell) {
    List<Configuration> candidates = candidates(cell);
    return candidates.get(candidates.size() - 1);
  }

  /** As {@link Configuration#prepare}, but with learned models from the cache. */
  public TrainedDetector prepare(
      Configuration configuration, ReceiverBelief belief, Progress progress) {
    if (!(configuration instanceof Learner learner && learner.learns())) {
      return configuration.prepare(belief, progress);
    }
    ReceiverBelief training = learner.forTraining(belief);
    return TrainedDetector.of(
        belief,
        cache.findOrMake(
            CacheKeys.of(learner, training),
            learner::read,
            model -> model.toJson(Optional.empty()),
            () -> learner.train(training, progress)));
  }

  /**
   * The result of validating a configuration, from the cache if that holds its model too. A user's
   * own code may have changed, so it is always validated anew.
   */
  public <T> T validated(
      Configuration configuration, ReceiverBelief belief, Class<T> type, Supplier<T> validation) {
    if (!(isBuiltIn() && configuration instanceof Learner learner && learner.learns())) {
      return validation.get();
    }
    List<Object> key =
        List.of(
            CacheKeys.of(learner, belief),
            configuration.choice(),
            falseAlarm * belief.alarmShare(),
            data);
    ObjectMapper json = new ObjectMapper();
    return cache.findOrMake(
        CacheKeys.digest(key.toString()),
        text -> Uncheck.get(() -> json.readValue(text, type)),
        made -> Uncheck.get(() -> json.writeValueAsString(made)),
        validation);
  }

  /** Finds the threshold for the false-alarm rate asked, on slots that training has not seen. */
  public Validation calibrate(Recovery recovery, ReceiverBelief belief) {
    return Validation.of(recovery, belief, falseAlarm, belief.usualSlots(), Progress.NONE);
  }

  /** False for a user's script or class. */
  public boolean isBuiltIn() {
    return Detectors.ALL.find(factory.name()).isPresent();
  }

  public ReceiverBuilder withCache(ModelCache another) {
    return new ReceiverBuilder(factory, settings, falseAlarm, data, another);
  }
}
