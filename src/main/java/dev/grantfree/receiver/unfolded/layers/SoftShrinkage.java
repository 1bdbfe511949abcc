package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.linalg.Floats;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;

/** One layer's step, z = x + ηg, and its {@link SoftThreshold}. It keeps z, to score devices by. */
final class SoftShrinkage {
  private final int devices;
  private final int planes;
  private final float[] stepped;
  private final float[] energies;
  private final SoftThreshold softThreshold;

  SoftShrinkage(int devices, int planes) {
    this.devices = devices;
    this.planes = planes;
    this.stepped = new float[planes * devices];
    this.energies = new float[devices];
    this.softThreshold = new SoftThreshold(devices, planes);
  }

  /** Shrinks to the iterate's next signal. An exact layer also renews any shortlist. */
  void step(Model model, int layer, Iterate iterate, float[] correlations) {
    double threshold = model.shrinkage(layer, Math.sqrt(iterate.residualEnergy));
    Floats.scale(
        (float) model.eta()[layer],
        correlations,
        iterate.correlationStart,
        stepped,
        0,
        stepped.length);
    iterate.signal.addTo(1, stepped, 0, devices);
    Schedule schedule = model.schedule();
    if (schedule.shortlisted() && schedule.isExact(layer)) {
      Floats.rowEnergies(stepped, 0, planes, devices, energies);
      iterate.shortlist.renew(energies, schedule.sketchSize(), 0);
    }
    softThreshold.apply(stepped, (float) threshold, iterate.advance());
    if (schedule.shortlisted() && schedule.isExact(layer)) {
      iterate.shortlist.dropOthers(iterate.signal);
    }
  }

  /**
   * Writes scores: a device's energy before the last threshold, relative to what noise would give.
   */
  void finish(Model model, Iterate iterate, float[] scores) {
    double eta = model.eta()[model.eta().length - 1];
    double noise = eta * eta * iterate.residualEnergy;
    Floats.rowEnergies(stepped, 0, planes, devices, scores);
    Floats.scale(noise > 0 ? (float) (1 / noise) : 1, scores, 0, scores, 0, devices);
  }
}
