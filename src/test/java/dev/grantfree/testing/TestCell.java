package dev.grantfree.testing;

import dev.grantfree.core.Dictionary;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.GaussianFading;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Propagation;
import dev.grantfree.radio.SlotGenerator;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.kernel.KernelKind;
import dev.grantfree.receiver.kernel.PilotOperators;
import dev.grantfree.scenario.Scenario;

/** A cell, and its slots by number. */
public record TestCell(TrueUplink uplink, Conditions conditions, long seed) {

  /** With Gaussian pilots, and the paper's activity and noise. */
  public static TestCell of(
      int devices, int pilotLength, int antennas, boolean complex, long seed) {
    Matrix pilots = Matrix.gaussian(pilotLength, devices, complex, 1, Rng.of(seed, "pilots"));
    return new TestCell(uplink(pilots, antennas), new Conditions(0.05, 1, 0.01), seed);
  }

  public static TrueUplink uplink(Dictionary pilots, int antennas) {
    return uplink(pilots, antennas, LargeScaleGains.equal(pilots.columns(), 1).overall());
  }

  public static TrueUplink uplink(Dictionary pilots, int antennas, float[] gains) {
    return new TrueUplink(
        pilots,
        Dimensions.of(pilots, antennas),
        LargeScaleGains.of(gains),
        Propagation.of(new GaussianFading(pilots.complex()), pilots.rows()),
        0);
  }

  public static TrueUplink uplink(Scenario scenario) {
    return scenario.trueUplink(scenario.cell().drawPilots(scenario.seed()));
  }

  public static ReceiverBelief belief(Scenario scenario) {
    return scenario.belief(scenario.newOperators());
  }

  public ReceiverBelief belief(KernelKind kind) {
    return belief(operators(kind));
  }

  public ReceiverBelief belief(KernelKind kind, Matrix sketch) {
    return belief(operators(kind).withSketchMatrix(sketch));
  }

  private ReceiverBelief belief(PilotOperators operators) {
    return ReceiverBelief.of(
        operators, dimensions(), uplink.gains(), uplink.propagation(), conditions, seed);
  }

  public TestCell with(Conditions other) {
    return new TestCell(uplink, other, seed);
  }

  public Dimensions dimensions() {
    return uplink.dimensions();
  }

  public Matrix pilots() {
    return uplink.pilots().toMatrix();
  }

  public Transmission slot(int number) {
    return SlotGenerator.draw(uplink, conditions, Rng.of(seed, "test slot", number));
  }

  public Decision recover(Recovery recovery, Matrix observation) {
    Decision decision = new Decision(dimensions());
    recovery.recover(observation, decision);
    return decision;
  }

  private PilotOperators operators(KernelKind kind) {
    return PilotOperators.create(uplink.pilots(), dimensions().antennas(), kind, seed);
  }
}
