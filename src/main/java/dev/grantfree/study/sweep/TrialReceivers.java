package dev.grantfree.study.sweep;

import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Detectors;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.unfolded.IstaFamily;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.ModelFile;
import dev.grantfree.scenario.ReceiverSettings;
import dev.grantfree.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes the receiver that a scenario names. A model is trained once for all trials that differ only
 * in what training does not see: refit, false-alarm rate, slots, or the task.
 */
final class TrialReceivers {
  private static final int USUAL_PERIOD = 2;
  private static final int USUAL_LAYERS = 20;

  private record TrainingKey(String pilots, Conditions conditions, Configuration configuration) {}

  private final KernelPool kernels = new KernelPool();
  private final Map<TrainingKey, Training> trainings = new ConcurrentHashMap<>();

  <T> T with(Scenario scenario, Function<TrialReceiver, T> work) {
    return kernels.with(
        scenario,
        kernel -> {
          Preparation setting = new Preparation(kernel, scenario.conditions(), scenario.seed());
          return work.apply(new TrialReceiver(scenario, setting, recovery(scenario, setting)));
        });
  }

  /** What {@code auto} stands for in those settings that the scenario's receiver reads. */
  static List<String> assumed(Scenario scenario) {
    ReceiverSettings receiver = scenario.receiver();
    Optional<IstaFamily> family = IstaFamily.named(receiver.algorithm());
    if (family.isPresent() && receiver.model().isPresent()) {
      return List.of();
    }
    int period = family.map(f -> f.period(receiver.period().orElse(USUAL_PERIOD))).orElse(1);
    List<String> assumed = new ArrayList<>();
    if (receiver.period().isEmpty() && period == USUAL_PERIOD) {
      assumed.add("P=" + USUAL_PERIOD);
    }
    if (receiver.sketchSize().isEmpty() && period != 1) {
      assumed.add("l=m/2");
    }
    if (receiver.sketch().isEmpty() && period != 1) {
      assumed.add("a Gaussian sketch");
    }
    if (receiver.layers().isEmpty()
        && Detectors.find(receiver.algorithm()).orElseThrow().hasLayers()) {
      assumed.add("T=" + USUAL_LAYERS);
    }
    return assumed;
  }

  /** How many models have been trained. */
  int trainings() {
    return trainings.size();
  }

  private Recovery recovery(Scenario scenario, Preparation setting) {
    ReceiverSettings receiver = scenario.receiver();
    Kernel kernel = setting.kernel();
    if (IstaFamily.named(receiver.algorithm()).isEmpty()) {
      Configuration baseline = configuration(scenario, receiver.refitRounds());
      return Detectors.prepare(baseline, setting).newRecovery();
    }
    if (receiver.model().isPresent()) {
      Model model = ModelFile.read(receiver.model().get()).modelFor(kernel);
      return model.newRecovery(kernel);
    }
    Configuration layers = configuration(scenario, 0);
    TrainingKey key =
        new TrainingKey(KernelPool.key(scenario.given()), setting.conditions(), layers);
    Model model = trainings.computeIfAbsent(key, unused -> new Training()).model(layers, setting);
    return model.withRefitRounds(receiver.refitRounds()).newRecovery(kernel);
  }

  /** With no budget to choose by, {@code auto} stands for the paper's P and l. */
  private static Configuration configuration(Scenario scenario, int refitRounds) {
    ReceiverSettings receiver = scenario.receiver();
    return scenario.configuration(
        receiver.period().orElse(USUAL_PERIOD),
        receiver.layers().orElse(USUAL_LAYERS),
        refitRounds);
  }

  /** Trains for the first trial that asks; others wait for it. */
  private static final class Training {
    private @Nullable Model model;

    synchronized Model model(Configuration configuration, Preparation setting) {
      if (model == null) {
        model = Objects.requireNonNull(Detectors.prepare(configuration, setting).model());
      }
      return model;
    }
  }
}
