package dev.grantfree.adapt.barring;

import dev.grantfree.scenario.Scenario;
import java.util.OptionalDouble;

/**
 * The probability with which one cell lets a waiting device send. One thread at a time may use it.
 */
public final class Barring {
  private final boolean auto;
  private final int devices;
  private OptionalDouble chance;

  public Barring(Scenario scenario) {
    this.auto = scenario.access().autoBarring();
    this.devices = scenario.cell().devices();
    this.chance = scenario.access().sendChance();
  }

  /** Empty if the cell has no barring. */
  public OptionalDouble inForce() {
    return chance;
  }

  public double chance() {
    return chance.orElse(1);
  }

  public boolean auto() {
    return auto;
  }

  /** Whether silent slots must not be skipped, as each of them raises the probability. */
  public boolean needsEverySlot() {
    return auto && chance() < 1;
  }

  /**
   * Sets the probability at which {@code backlog} waiting devices give {@code senders} on average.
   */
  public void aim(double senders, double backlog) {
    chance = OptionalDouble.of(senders / Math.max(senders, Math.min(backlog, devices)));
  }
}
