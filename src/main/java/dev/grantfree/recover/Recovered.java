package dev.grantfree.recover;

import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.receiver.Decision;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/** What was recovered from a user's observations. */
public final class Recovered {
  /** Doubles resolve no smaller error. */
  private static final double LOWEST_RATIO = 1e-32;

  private final SignalModel model;
  private final int[] shape;
  private final List<Fit> fits;

  /** Each figure is empty where there is nothing to take it from. */
  public record Accuracy(
      OptionalDouble nmseDb, OptionalDouble missedDetection, OptionalDouble falseAlarm) {}

  Recovered(SignalModel model, Observations observations, List<Fit> fits) {
    this.model = model;
    this.shape = observations.signalShape(model.devices());
    this.fits = List.copyOf(fits);
  }

  public int count() {
    return fits.size();
  }

  /** False after an algorithm that only detects. */
  public boolean hasSignal() {
    return fits.stream().allMatch(Fit::hasSignal);
  }

  /** A new array of the estimates, shaped like the observations, with a row for each device. */
  public NumericArray signal() {
    NumericArray signal = NumericArray.zeros("the result", model.complex(), shape);
    for (int i = 0; i < count(); i++) {
      Rows rows = fits.get(i).signal();
      for (int k = 0; k < rows.size(); k++) {
        for (int plane = 0; plane < rows.planes(); plane++) {
          double[] part = plane % model.parts() == 0 ? signal.real() : signal.imaginary();
          int column = i * model.antennas() + plane / model.parts();
          part[column * model.devices() + rows.devices()[k]] = rows.value(k, plane);
        }
      }
    }
    return signal;
  }

  /** The devices detected in one observation, rising from 0. */
  public int[] detected(int observation) {
    return fits.get(observation).detected().clone();
  }

  /** A new n × count array, with 1 where a device was detected. */
  public NumericArray detections() {
    NumericArray marks = NumericArray.zeros("the result", false, model.devices(), count());
    for (int i = 0; i < count(); i++) {
      for (int device : fits.get(i).detected()) {
        marks.real()[i * model.devices() + device] = 1;
      }
    }
    return marks;
  }

  public double meanDetected() {
    return fits.stream().mapToInt(fit -> fit.detected().length).average().orElse(0);
  }

  /** The observations that a sparse signal explains down to rounding. */
  public long exact() {
    return fits.stream().filter(fit -> fit.hasSignal() && fit.exact(model)).count();
  }

  public long withStatus(Decision.Status status) {
    return fits.stream().filter(fit -> fit.status() == status).count();
  }

  /** Σ‖y − A x̂‖² / Σ‖y‖². */
  public OptionalDouble residualDb() {
    return decibels(
        fits.stream().mapToDouble(Fit::residual).sum(),
        fits.stream().mapToDouble(Fit::energy).sum());
  }

  /** Scores against the true X, in which a device has sent where its row is not zero. */
  public Accuracy against(NumericArray trueSignal) {
    Truth truth = Truth.of(trueSignal, shape, model.antennas());
    long senders = 0;
    long detected = 0;
    long found = 0;
    for (int i = 0; i < count(); i++) {
      int observation = i;
      int[] devices = fits.get(i).detected();
      senders += truth.senders(i).length;
      detected += devices.length;
      found += Arrays.stream(devices).filter(device -> truth.sent(observation, device)).count();
    }
    long silent = (long) count() * model.devices() - senders;
    return new Accuracy(
        nmseDb(trueSignal), share(senders - found, senders), share(detected - found, silent));
  }

  private OptionalDouble nmseDb(NumericArray truth) {
    NumericArray signal = signal();
    double error = 0;
    for (int i = 0; i < signal.size(); i++) {
      error += Math.pow(signal.real()[i] - truth.real()[i], 2);
      error += Math.pow(signal.imaginaryAt(i) - truth.imaginaryAt(i), 2);
    }
    return decibels(
        error, SignalModel.energy(truth.real()) + SignalModel.energy(truth.imaginary()));
  }

  private OptionalDouble decibels(double error, double energy) {
    return hasSignal() && energy > 0
        ? OptionalDouble.of(10 * Math.log10(Math.max(error / energy, LOWEST_RATIO)))
        : OptionalDouble.empty();
  }

  private static OptionalDouble share(long part, long whole) {
    return whole == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) part / whole);
  }
}
