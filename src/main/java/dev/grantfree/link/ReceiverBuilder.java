package dev.grantfree.link;

import dev.grantfree.radio.DataFormat;
import dev.grantfree.receiver.CellOutline;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Pins;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recipe;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.ModelFile;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Makes the receiver of every command: settles {@code auto}, loads or trains a model, and sets the
 * detection threshold. Thread-safe.
 *
 * @param given the user's model, which is run as it is
 * @param data empty without a data phase
 */
public record ReceiverBuilder(
    DetectorFactory factory,
    Pins pins,
    Optional<ModelFile> given,
    double falseAlarm,
    Optional<DataFormat> data,
    ModelCache cache) {

  /** What a controller may choose from, with the most thorough last. */
  public List<Configuration> candidates(CellOutline cell) {
    return given
        .map(ModelFile::model)
        .map(
            model ->
                List.of(
                    new Configuration(
                        factory.name(),
                        model.schedule(),
                        model.threshold(),
                        model.refitRounds(),
                        Recipe.FAST)))
        .orElseGet(() -> factory.candidates(pins, cell));
  }

  /** What {@code auto} is for a command with no deadline to choose by. */
  public Configuration mostThorough(CellOutline cell) {
    List<Configuration> candidates = candidates(cell);
    return candidates.get(candidates.size() - 1);
  }

  public TrainedDetector prepare(
      Configuration configuration, ReceiverBelief belief, Progress progress) {
    if (given.isPresent()) {
      return TrainedDetector.of(belief, given.get().modelFor(belief));
    }
    if (!factory.learns()) {
      return factory.prepare(configuration, belief, progress);
    }
    // Training does not see the refit, so one model serves with any.
    Configuration layers = configuration.withRefitRounds(0);
    ReceiverBelief training = configuration.training(belief);
    Model model =
        cache.findOrTrain(
            CacheKeys.of(layers, training),
            () -> Objects.requireNonNull(factory.prepare(layers, training, progress).model()));
    return TrainedDetector.of(belief, model.withRefitRounds(configuration.refitRounds()));
  }

  /** Finds the threshold for the false-alarm rate asked, on slots that training has not seen. */
  public Validation calibrate(Recovery recovery, ReceiverBelief belief) {
    return Validation.of(recovery, belief, falseAlarm, belief.usualSlots(), Progress.NONE);
  }

  public ReceiverBuilder withCache(ModelCache another) {
    return new ReceiverBuilder(factory, pins, given, falseAlarm, data, another);
  }
}
