package dev.grantfree.recover;

import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.link.Scorer;
import dev.grantfree.measure.IndependentSlots;
import dev.grantfree.measure.Measures;
import dev.grantfree.receiver.Decision;
import dev.grantfree.recover.fitting.Fit;
import dev.grantfree.recover.fitting.SignalModel;
import dev.grantfree.recover.fitting.SignalRows;
import dev.grantfree.recover.fitting.Trust;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What was recovered from a user's observations. */
public final class Recovered {

  private static final int NAMED = 5;

  private final SignalModel model;
  private final int[] shape;
  private final List<Fit> fits;
  private final List<Trust> trustLevels;
  private final Optional<Batches> toRescore;

  /** Each figure is empty where there is nothing to take it from. */
  public record Accuracy(
      OptionalDouble nmseDb, OptionalDouble missedDetection, OptionalDouble falseAlarm) {}

  /**
   * There is a {@link Trust} for each fit, or none at all.
   *
   * @param toRescore the observations, if several algorithms competed for the fits
   */
  Recovered(
      SignalModel model,
      Observations observations,
      List<Fit> fits,
      List<Trust> trustLevels,
      Optional<Batches> toRescore) {
    this.toRescore = toRescore;
    this.trustLevels = List.copyOf(trustLevels);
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
      SignalRows rows = fits.get(i).signal();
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

  /** A new n × count array. Where algorithms competed, the scores are those of the winning X. */
  public NumericArray scores() {
    List<float[]> scores =
        toRescore
            .map(
                batches ->
                    batches.each(i -> fits.get(i).scoresOfSignal(model, batches.observation(i))))
            .orElseGet(() -> fits.stream().map(Fit::scores).toList());
    int devices = model.devices();
    NumericArray all = NumericArray.zeros("the result", false, devices, count());
    Arrays.setAll(all.real(), i -> scores.get(i / devices)[i % devices]);
    return all;
  }

  public double meanDetected() {
    return fits.stream().mapToInt(fit -> fit.detected().length).average().orElse(0);
  }

  /** The observations that one sparse signal, and no other near it, explains down to rounding. */
  public long exact() {
    return Collections.frequency(trustLevels, Trust.EXACT);
  }

  /** A sentence for each reason to doubt some observations' X, which names the first of them. */
  public List<String> warnings() {
    return Arrays.stream(Trust.values())
        .filter(trustLevels::contains)
        .flatMap(trust -> trust.doubt().map(doubt -> where(trust) + doubt).stream())
        .toList();
  }

  private String where(Trust trust) {
    int[] found = IntStream.range(0, count()).filter(i -> trustLevels.get(i) == trust).toArray();
    String first =
        Arrays.stream(found)
            .limit(NAMED)
            .mapToObj(i -> Integer.toString(i + 1))
            .collect(Collectors.joining(", ", "", found.length > NAMED ? ", ..." : ""));
    return "In " + found.length + " of " + count() + " observations (" + first + ") ";
  }

  public long withStatus(Decision.Status status) {
    return fits.stream().filter(fit -> fit.status() == status).count();
  }

  /** Σ‖y − A x̂‖² / Σ‖y‖². */
  public OptionalDouble residualDb() {
    double residual = fits.stream().mapToDouble(Fit::residual).sum();
    double energy = fits.stream().mapToDouble(Fit::energy).sum();
    return hasSignal() && energy > 0
        ? OptionalDouble.of(10 * Math.log10(Math.max(residual / energy, Measures.LEAST_ERROR)))
        : OptionalDouble.empty();
  }

  /** Scores against the true X, in which a device has sent where its row is not zero. */
  public Accuracy against(NumericArray trueSignal) {
    Truth truth = Truth.of(trueSignal, shape, model.antennas());
    NumericArray signal = signal();
    boolean estimated = hasSignal();
    IndependentSlots scores = new IndependentSlots();
    for (int i = 0; i < count(); i++) {
      int[] senders = truth.senders(i);
      double error = estimated ? truth.squaredError(i, signal) : 0;
      double energy = estimated ? truth.energy(i) : 0;
      scores.add(Scorer.score(model.devices(), senders, fits.get(i).detected(), error, energy));
    }
    return new Accuracy(
        scores.value(Measures.NMSE_DB),
        scores.value(Measures.MISSED_DETECTION),
        scores.value(Measures.FALSE_ALARM));
  }
}
