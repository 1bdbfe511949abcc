package dev.grantfree.study.sweep;

import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.function.Function;

/** Makes the receivers of trials, on kernels that they share. */
final class TrialReceivers {
  private final OperatorPool pool = new OperatorPool();

  <T> T with(Scenario scenario, Function<TrialReceiver, T> work) {
    ReceiverBuilder builder = scenario.receiverBuilder();
    Configuration configuration = builder.mostThorough(scenario.outline());
    return pool.with(
        scenario,
        operators -> {
          ReceiverBelief belief = scenario.belief(operators);
          Recovery recovery = builder.prepare(configuration, belief, Progress.NONE).newRecovery();
          return work.apply(
              new TrialReceiver(scenario, scenario.trueUplink(belief.pilots()), belief, recovery));
        });
  }

  /** What {@code auto} stands for, if it leaves the scenario's receiver a choice. */
  static List<String> assumed(Scenario scenario) {
    List<Configuration> candidates = scenario.receiverBuilder().candidates(scenario.outline());
    return candidates.size() == 1
        ? List.of()
        : List.of(candidates.get(candidates.size() - 1).choice().describe());
  }
}
