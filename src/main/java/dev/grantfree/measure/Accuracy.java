package dev.grantfree.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Estimation and detection over the slots that were recovered. Devices count once a slot.
 *
 * @param byDistance from the base station outwards; empty unless devices have places
 */
public record Accuracy(
    double errorEnergy,
    double signalEnergy,
    long senders,
    long missed,
    long silent,
    long falseAlarms,
    Margins margins,
    List<Band> byDistance) {
  /** The senders in one ring around the base station. */
  public record Band(double fromMetres, double toMetres, long senders, long missed) {
    public OptionalDouble missedDetection() {
      return Ratios.of((double) missed, (double) senders);
    }
  }

  public OptionalDouble nmseDb() {
    return Ratios.of(Math.max(errorEnergy, Double.MIN_NORMAL), signalEnergy).stream()
        .map(ratio -> 10 * Math.log10(ratio))
        .findFirst();
  }

  public OptionalDouble missedDetection() {
    return Ratios.of((double) missed, (double) senders);
  }

  public OptionalDouble falseAlarm() {
    return Ratios.of((double) falseAlarms, (double) silent);
  }

  Accuracy plus(Accuracy other) {
    List<Band> bands = new ArrayList<>();
    for (int i = 0; i < byDistance.size(); i++) {
      Band a = byDistance.get(i);
      Band b = other.byDistance.get(i);
      bands.add(new Band(a.fromMetres, a.toMetres, a.senders + b.senders, a.missed + b.missed));
    }
    return new Accuracy(
        errorEnergy + other.errorEnergy,
        signalEnergy + other.signalEnergy,
        senders + other.senders,
        missed + other.missed,
        silent + other.silent,
        falseAlarms + other.falseAlarms,
        margins.plus(other.margins),
        bands);
  }
}
