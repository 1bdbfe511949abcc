package dev.grantfree.adapt.trainer;

import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.FirstTraining;
import dev.grantfree.adapt.catalogue.TrainingProgress;
import dev.grantfree.core.Matrix;
import dev.grantfree.link.ModelCache;
import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.measure.TrainerRound;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.receiver.kernel.SketchSpec;
import dev.grantfree.scenario.Assumptions;
import dev.grantfree.scenario.ClockKind;
import dev.grantfree.scenario.Scenario;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** Trains and retrains the catalogues of one run. All its cells share it. */
public final class CatalogueTrainer {
  private static final int REMEMBERED_RETRAININGS = 64;

  /** All that the outcome of a retraining depends on. */
  private record RetrainingKey(Catalogue inService, ReceiverBelief belief, int usualEntry) {}

  private final Scenario scenario;
  private final ReceiverBelief firstBelief;
  private final ReceiverBuilder builder;
  private final ChannelLearner channel;

  private final Map<RetrainingKey, Retraining.Revision> remembered = new LinkedHashMap<>();
  private final Map<Integer, Catalogue> retrained = new ConcurrentHashMap<>();

  public CatalogueTrainer(Scenario scenario, PilotOperators operators) {
    this(scenario, operators, ModelCache.ofUser());
  }

  CatalogueTrainer(Scenario scenario, PilotOperators operators, ModelCache cache) {
    this.scenario = scenario;
    this.firstBelief = scenario.belief(operators);
    this.builder = scenario.receiverBuilder().withCache(cache);
    this.channel = new ChannelLearner(firstBelief, scenario.receiver().assume().channel());
  }

  /** The heap that the pilots' operators take, with the sketches of the scenario's catalogue. */
  public static long bytesNeeded(Scenario scenario) {
    int[] sketchSizes =
        scenario.receiverBuilder().candidates(scenario.outline()).stream()
            .flatMap(configuration -> configuration.sketch().stream())
            .filter(sketch -> sketch.kind().copiesMatrix())
            .distinct()
            .mapToInt(SketchSpec::size)
            .toArray();
    return scenario.kernelBytes(sketchSizes);
  }

  /** The catalogue to start with. An interrupt ends this with a CancellationException. */
  public Catalogue catalogue(TrainingProgress progress) {
    // A real-time run validates anew, as that also gets the code compiled before it is timed.
    return FirstTraining.run(
        builder,
        firstBelief,
        Runtime.getRuntime().availableProcessors(),
        scenario.clock() == ClockKind.VIRTUAL,
        progress);
  }

  /** A new schedule, for one cell. */
  public TrainingSchedule trainingSchedule() {
    long period = Math.max(1, scenario.trainer().every().dividedBy(scenario.slot()));
    return new TrainingSchedule(scenario.trainer().enabled(), period);
  }

  /** A new log, for a cell that serves from {@code catalogue}. */
  public DecisionLog decisionLog(Catalogue catalogue) {
    boolean learnsGains = scenario.receiver().assume().gains() == Assumptions.Gains.UNKNOWN;
    return new DecisionLog(
        scenario.trainer().enabled() && (learnsGains || weighsActivity(catalogue)),
        learnsGains,
        catalogue.belief().dimensions());
  }

  private static boolean weighsActivity(Catalogue catalogue) {
    return catalogue.entries().stream()
        .anyMatch(entry -> entry.configuration().priors().contains(Prior.ACTIVITY));
  }

  /**
   * Works through a request on the calling thread, within {@code cpuShare} of a core. Equal
   * requests give equal results. An interrupt ends this with a CancellationException.
   */
  public synchronized TrainingResult train(TrainingRequest request, double cpuShare) {
    Progress throttle = new CpuThrottle(cpuShare);
    Catalogue inService = request.inService();
    ReceiverBelief believed = inService.belief();
    DeviceHistory history =
        request.history().after(request.decisions(), believed, weighsActivity(inService), throttle);
    ReceiverBelief learned = history.applyTo(believed);
    // Counts of single devices say less than their classes do.
    if (firstBelief.relativeActivity().length > 0) {
      learned = learned.with(learned.gains(), firstBelief.relativeActivity());
    }
    boolean newDevices = Drift.devicesDiffer(believed, learned);
    List<Matrix> seen = request.observations();
    ChannelLearner.Finding found =
        channel.examine(
            learned,
            seen.subList(Math.max(0, seen.size() - TrainingSchedule.RECENT), seen.size()),
            throttle);
    ReceiverBelief belief =
        (newDevices ? learned : believed)
            .with(found.propagation())
            .with(Spells.revise(believed, request.decisions()))
            .with(
                found
                    .conditions()
                    .map(
                        estimate ->
                            Drift.revise(inService.conditions(), estimate, believed.dimensions()))
                    .orElse(inService.conditions()));
    // The threshold is checked once all else has settled, as any change renews it.
    if (belief.equals(believed)
        && channel.wasMisled(belief)
        && builder.isBuiltIn()
        && !builder.factory().needsSenders()) {
      CatalogueEntry usual =
          inService.entries().get(Math.min(request.usualEntry(), inService.entries().size() - 1));
      belief =
          belief.withAlarmShare(
              Decoys.alarmShare(usual, belief, seen, builder.falseAlarm(), throttle));
    }
    if (belief.equals(believed) && inService.entries().stream().noneMatch(CatalogueEntry::stale)) {
      return new TrainingResult(inService, history, null, false, false);
    }
    if (remembered.size() > REMEMBERED_RETRAININGS) {
      remembered.remove(remembered.keySet().iterator().next());
    }
    Retraining.Revision outcome =
        remembered.computeIfAbsent(
            new RetrainingKey(inService, belief, request.usualEntry()),
            key ->
                Retraining.run(builder, inService, key.belief(), request.usualEntry(), throttle));
    TrainerRound.Learned change = new TrainerRound.Learned(spread(believed), spread(belief));
    boolean newChannel = !change.before().channel().equals(change.after().channel());
    return new TrainingResult(
        outcome.catalogue(),
        history,
        newDevices || newChannel ? change : null,
        newDevices
            || newChannel
            || outcome.swaps() > 0
            || !belief.propagation().equals(believed.propagation())
            || !belief.traffic().equals(believed.traffic()),
        false);
  }

  private static TrainerRound.Spread spread(ReceiverBelief belief) {
    int devices = belief.dimensions().devices();
    double[] relativeActivity =
        IntStream.range(0, devices).mapToDouble(belief::relativeActivity).sorted().toArray();
    float[] gains = belief.gains().overall().clone();
    Arrays.sort(gains);
    int tenth = (devices + 9) / 10;
    return new TrainerRound.Spread(
        Arrays.stream(relativeActivity, devices - tenth, devices).average().orElseThrow() / 10,
        10 * Math.log10(gains[devices - tenth] / gains[tenth - 1]),
        new TrainerRound.Channel(
            belief.propagation().impairments().frequencyOffset(),
            ChannelLearner.delaySpreadOf(belief.propagation()),
            belief.noise().modes().leftOut(1),
            belief.conditions().noiseVariance(),
            belief.alarmShare()));
  }

  /** Notes that a cell has swapped a better model in, and now serves from {@code catalogue}. */
  public void swappedIn(int cell, Catalogue catalogue) {
    retrained.put(cell, catalogue);
  }

  /** The catalogue in service in each cell that has swapped a model. */
  public Map<Integer, Catalogue> retrained() {
    return Map.copyOf(retrained);
  }
}
