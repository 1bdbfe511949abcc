package dev.grantfree.study.sweep;

import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.function.Function;

/** Makes the receivers of trials, on kernels that they share. */
final class TrialReceivers {
  private final KernelPool kernels = new KernelPool();

  <T> T with(Scenario scenario, Function<TrialReceiver, T> work) {
    ReceiverBuilder builder = scenario.receiverBuilder();
    Configuration configuration = builder.mostThorough(scenario.outline());
    return kernels.with(
        scenario,
        kernel -> {
          Preparation preparation = scenario.believed(kernel);
          return work.apply(
              new TrialReceiver(
                  scenario,
                  kernel.uplink(),
                  preparation,
                  builder.prepare(configuration, preparation).newRecovery()));
        });
  }

  /** What {@code auto} stands for, if it leaves the scenario's receiver a choice. */
  static List<String> assumed(Scenario scenario) {
    List<Configuration> ladder = scenario.receiverBuilder().ladder(scenario.outline());
    return ladder.size() == 1 ? List.of() : List.of(ladder.get(ladder.size() - 1).describe());
  }
}
