package dev.grantfree.study.sweep;

import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.scenario.Scenario;

/** A trial's recovery, trained and ready on its kernel. It belongs to one thread. */
record TrialReceiver(
    Scenario scenario, TrueUplink truth, ReceiverBelief belief, Recovery recovery) {

  Transmission slot(long index) {
    return scenario.testSlot(truth, index);
  }
}
