package dev.grantfree.study.sweep;

import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.scenario.Scenario;

/** A trial's recovery, trained and ready on its kernel. It belongs to one thread. */
record TrialReceiver(
    Scenario scenario, TrueUplink truth, ReceiverBelief belief, Recovery recovery) {

  /** Trains, or loads from the cache, the most thorough configuration. */
  static TrialReceiver of(Scenario scenario, PilotOperators operators) {
    ReceiverBuilder builder = scenario.receiverBuilder();
    ReceiverBelief belief = scenario.belief(operators);
    Recovery recovery =
        builder
            .prepare(builder.mostThorough(belief.outline()), belief, Progress.NONE)
            .newRecovery();
    return new TrialReceiver(scenario, scenario.trueUplink(belief.pilots()), belief, recovery);
  }

  Transmission slot(long index) {
    return scenario.testSlot(truth, index);
  }
}
