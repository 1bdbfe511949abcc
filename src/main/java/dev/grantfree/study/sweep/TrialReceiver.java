package dev.grantfree.study.sweep;

import dev.grantfree.core.Matrix;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.scenario.Scenario;
import java.util.List;

/** A trial's recovery, trained and ready on its kernel. It belongs to one thread. */
record TrialReceiver(
    Scenario scenario, TrueUplink truth, ReceiverBelief belief, Recovery recovery) {

  Transmission slot(long index) {
    return scenario.testSlot(truth, index);
  }

  void recover(Transmission slot, Decision decision) {
    recoverAll(List.of(slot), List.of(decision));
  }

  void recoverAll(List<Transmission> slots, List<Decision> decisions) {
    List<Matrix> observations = slots.stream().map(Transmission::observation).toList();
    Genie.recoverAll(recovery, observations, i -> slots.get(i).signal().support(), decisions);
  }
}
