package dev.grantfree.study.sweep;

import dev.grantfree.core.Matrix;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.scenario.Scenario;
import java.util.List;

/**
 * A trial's recovery, trained and ready on its kernel. It belongs to one thread.
 *
 * @param uplink the true one, which test slots go through
 * @param preparation what the receiver believes
 */
record TrialReceiver(Scenario scenario, Uplink uplink, Preparation preparation, Recovery recovery) {

  Transmission slot(long index) {
    return scenario.testSlot(uplink, index);
  }

  void recover(Transmission slot, Decision estimate) {
    recoverAll(List.of(slot), List.of(estimate));
  }

  void recoverAll(List<Transmission> slots, List<Decision> estimates) {
    List<Matrix> observations = slots.stream().map(Transmission::observation).toList();
    Genie.recoverAll(recovery, observations, i -> slots.get(i).signal().support(), estimates);
  }
}
