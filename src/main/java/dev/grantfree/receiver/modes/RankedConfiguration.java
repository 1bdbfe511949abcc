package dev.grantfree.receiver.modes;

import dev.grantfree.io.config.Section;
import dev.grantfree.radio.ChannelModes;
import dev.grantfree.receiver.Choice;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.TrainedDetector;
import dev.grantfree.receiver.kernel.SketchSpec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A configuration with its rank r decided, for a cell that is not ideal. */
public sealed class RankedConfiguration implements Configuration {
  public static final String RANK = "receiver.rank";

  /** The same for one that has a model. */
  private static final class OfLearner extends RankedConfiguration implements Learner {
    private final Learner learner;

    OfLearner(Learner learner, int rank) {
      super(learner, rank);
      this.learner = learner;
    }

    @Override
    public DetectorModel train(ReceiverBelief belief, Progress progress) {
      return new RankedModel(learner.train(belief.withModes(rank), progress), rank);
    }

    @Override
    public DetectorModel retrain(
        DetectorModel current, boolean isNear, ReceiverBelief belief, Progress progress) {
      return new RankedModel(
          learner.retrain(
              ((RankedModel) current).model(), isNear, belief.withModes(rank), progress),
          rank);
    }

    @Override
    public DetectorModel read(String json) {
      return new RankedModel(learner.read(json), rank);
    }

    @Override
    public ReceiverBelief forTraining(ReceiverBelief belief) {
      return learner.forTraining(belief);
    }

    @Override
    public String cacheKey() {
      return learner.cacheKey() + " r=" + rank;
    }
  }

  final int rank;
  private final Configuration inner;

  private RankedConfiguration(Configuration inner, int rank) {
    this.inner = inner;
    this.rank = rank;
  }

  public static Configuration of(Configuration inner, int rank) {
    return inner instanceof Learner learner
        ? new OfLearner(learner, rank)
        : new RankedConfiguration(inner, rank);
  }

  /** {@code receiver.rank}; empty for {@code auto}. */
  public static OptionalInt read(Section settings) {
    return settings.integerOr("auto", RANK, 1, ChannelModes.MOST);
  }

  /**
   * The candidates with their ranks, the most thorough last. One that cannot use several modes gets
   * the strongest. Lower ranks go only with the cheaper half of the others, as each costs a
   * training.
   */
  public static List<Configuration> ofAll(
      List<Configuration> candidates, int highest, boolean lowerToo) {
    Map<Boolean, List<Configuration>> byUse =
        candidates.stream()
            .collect(Collectors.partitioningBy(one -> one.priors().contains(Prior.CHANNEL_MODES)));
    List<Configuration> able = byUse.getOrDefault(true, List.of());
    Stream<Configuration> ranked =
        IntStream.of(4, 2, 1)
            .filter(divisor -> lowerToo || divisor == 1)
            .map(divisor -> (highest + divisor - 1) / divisor)
            .distinct()
            .boxed()
            .flatMap(
                rank ->
                    able.stream()
                        .limit(rank == highest ? able.size() : able.size() / 2 + 1)
                        .map(one -> of(one, rank)));
    return highest == 1
        ? candidates.stream().map(one -> of(one, 1)).toList()
        : Stream.concat(
                byUse.getOrDefault(false, List.of()).stream().map(one -> of(one, 1)), ranked)
            .toList();
  }

  @Override
  public Choice choice() {
    Choice own = inner.choice();
    Map<String, @Nullable Object> fields = new HashMap<>(own.fields());
    fields.put("rank", rank);
    return new Choice(
        own.algorithm(), own.label() + " r=" + rank, own.detail(), own.effort(), fields);
  }

  @Override
  public TrainedDetector prepare(ReceiverBelief belief, Progress progress) {
    ReceiverBelief ideal = belief.withModes(rank);
    TrainedDetector prepared = inner.prepare(ideal, progress);
    DetectorModel model = prepared.model();
    return new TrainedDetector(
        belief,
        model == null ? null : new RankedModel(model, rank),
        () -> ModalRecovery.of(belief, ideal, prepared.newRecovery()));
  }

  @Override
  public Set<Prior> priors() {
    return inner.priors();
  }

  @Override
  public boolean answersAtDeadline() {
    return inner.answersAtDeadline();
  }

  @Override
  public boolean learns() {
    return inner.learns();
  }

  @Override
  public String method() {
    return inner.method() + " r=" + rank;
  }

  @Override
  public Optional<SketchSpec> sketch() {
    return inner.sketch();
  }
}
