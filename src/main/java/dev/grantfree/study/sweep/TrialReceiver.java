package dev.grantfree.study.sweep;

import dev.grantfree.link.ReceiverBuilder;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.link.ValidatedDetector;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Configuration;
import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;

/**
 * A trial's recovery, trained and ready on its kernel. It belongs to one thread.
 *
 * @param threshold calibrates when asked, as a timing needs none
 */
record TrialReceiver(
    Scenario scenario,
    TrueUplink truth,
    ReceiverBelief belief,
    Configuration configuration,
    Recovery recovery,
    DoubleSupplier threshold) {
  /** {@code chosen} holds what {@code auto} has stood for so far, by the scenario's text. */
  static TrialReceiver of(
      Scenario scenario, PilotOperators operators, Map<String, Configuration> chosen) {
    ReceiverBuilder builder = scenario.receiverBuilder();
    ReceiverBelief belief = scenario.belief(operators);
    TrueUplink truth = scenario.trueUplink(belief.pilots());
    List<Configuration> candidates = builder.candidates(belief.outline());
    Configuration known =
        candidates.size() == 1 ? candidates.get(0) : chosen.get(scenario.render());
    if (known != null) {
      Recovery recovery = builder.prepare(known, belief, Progress.NONE).newRecovery();
      return new TrialReceiver(
          scenario,
          truth,
          belief,
          known,
          recovery,
          () -> builder.calibrate(recovery, belief).threshold());
    }
    ValidatedDetector best = ValidatedDetector.auto(builder, belief, Progress.NONE);
    chosen.put(scenario.render(), best.configuration());
    return new TrialReceiver(
        scenario,
        truth,
        belief,
        best.configuration(),
        best.recovery(),
        best.validation()::threshold);
  }

  Transmission slot(long index) {
    return scenario.testSlot(truth, index);
  }
}
