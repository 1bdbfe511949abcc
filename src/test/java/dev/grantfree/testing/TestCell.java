package dev.grantfree.testing;

import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.Preparation;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.Kernel;
import dev.grantfree.receiver.kernel.KernelKind;

/** A cell with Gaussian pilots, and its slots by number. */
public record TestCell(Uplink uplink, Conditions conditions, long seed) {
  /** With the paper's activity and noise. */
  public static TestCell of(
      int devices, int pilotLength, int antennas, boolean complex, long seed) {
    Matrix pilots = Matrix.gaussian(pilotLength, devices, complex, 1, Rng.of(seed, "pilots"));
    return new TestCell(Uplink.of(pilots, antennas), new Conditions(0.05, 1, 0.01), seed);
  }

  public TestCell with(Conditions other) {
    return new TestCell(uplink, other, seed);
  }

  public Kernel kernel(KernelKind kind) {
    return Kernel.create(uplink, kind, seed);
  }

  public Preparation setting(KernelKind kind) {
    return new Preparation(kernel(kind), conditions, seed);
  }

  public Transmission slot(int number) {
    return uplink.draw(conditions, Rng.of(seed, "test slot", number));
  }

  public Decision recover(Recovery recovery, Matrix observation) {
    Decision estimate = new Decision(uplink);
    recovery.recover(observation, estimate);
    return estimate;
  }
}
