package dev.grantfree.receiver.external;

import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.linalg.LinearMap;
import dev.grantfree.linalg.Multiplier;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.receiver.Decision;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.receiver.estimation.Residuals;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;

/** One instance of a user's detector, whose answers are checked before anything relies on them. */
public final class DetectorRecovery implements Recovery {
  private final String name;
  private final ReceiverBelief belief;
  private final Dimensions dimensions;
  private final OwnDetector detector;
  private final Multiplier multiplier = new Multiplier();

  public DetectorRecovery(String name, Callable<OwnDetector> maker, ReceiverBelief belief) {
    this.name = name;
    this.belief = belief;
    this.dimensions = belief.dimensions();
    this.detector = runUsersCode(maker);
  }

  /** A as a stored matrix. It is refused if the copies that a detector gets would not fit. */
  public static Matrix wholePilots(ReceiverBelief belief) {
    Dimensions dimensions = belief.dimensions();
    // One copy in floats, and two in doubles.
    long bytes = 20L * dimensions.pilotLength() * dimensions.columns() * dimensions.parts();
    if (bytes > Runtime.getRuntime().maxMemory() || bytes / 20 > Integer.MAX_VALUE) {
      throw NumericArray.tooLarge("A, which your own detector is given whole,", bytes);
    }
    return belief.pilots().toMatrix();
  }

  @Override
  public void recover(Matrix observation, Decision decision) {
    OwnDetector.DetectorOutput detection = runUsersCode(() -> detector.detect(observation));
    double[] scores = detection.scores();
    if (scores.length != dimensions.devices() && scores.length != dimensions.columns()) {
      throw new BadInputException(
          "the detector "
              + name
              + " gave "
              + scores.length
              + " scores for "
              + dimensions.devices()
              + " devices"
              + (dimensions.layout().delays() > 1
                  ? " with " + dimensions.columns() + " columns"
                  : ""));
    }
    long work =
        detection.work().orElse(LinearMap.of(belief.pilots()).work() * dimensions.antennas());
    detection.signal().ifPresent(signal -> copy(signal, decision.signal()));
    Arrays.fill(decision.scores(), 0);
    for (int i = 0; i < scores.length; i++) {
      int column =
          scores.length == dimensions.columns()
              ? i
              : strongestColumn(i, observation, detection.signal().map(any -> decision.signal()));
      decision.scores()[column] = (float) scores[i];
    }
    if (detection.signal().isPresent()) {
      decision.finish(Decision.Status.RECOVERED, residual(observation, decision.signal()), work);
    } else {
      decision.finishDetection(observation.energy(), work);
    }
  }

  /**
   * Estimates the delay of a device that has one score: from the detector's X, or else by a matched
   * filter.
   */
  private int strongestColumn(int device, Matrix observation, Optional<Matrix> signal) {
    float[] row = new float[observation.planes()];
    ToDoubleFunction<Integer> matched =
        column -> {
          multiplier.adjointRow(
              LinearMap.of(belief.pilots()), column, observation.data(), 0, row.length, row, 0);
          return Residuals.energy(row);
        };
    return dimensions
        .layout()
        .columnsOf(device)
        .boxed()
        .max(Comparator.comparingDouble(signal.isPresent() ? signal.get()::rowEnergy : matched))
        .orElseThrow();
  }

  private void copy(NumericArray given, Matrix signal) {
    if (given.length(0) != signal.rows() || given.length(1) != signal.columns()) {
      throw BadInputException.formatted(
          "the detector %s gave a %s %s matrix, but X is %s x %s",
          name,
          NumericArray.describe(given.shape()),
          given.complex() ? "complex" : "real",
          signal.rows(),
          signal.columns());
    }
    for (int i = 0; i < given.size(); i++) {
      signal.set(i % signal.rows(), i / signal.rows(), given.real()[i], given.imaginaryAt(i));
    }
  }

  private double residual(Matrix observation, Matrix signal) {
    float[] heard = observation.data();
    float[] explained = new float[heard.length];
    multiplier.multiply(
        LinearMap.of(belief.pilots()), signal.data(), 0, signal.planes(), explained, 0);
    double energy = 0;
    for (int i = 0; i < heard.length; i++) {
      energy += Math.pow(heard[i] - explained[i], 2);
    }
    return energy;
  }

  /** Runs the user's code. No stack trace is shown, so a failure names the user's own line. */
  private <T> T runUsersCode(Callable<T> code) {
    try {
      return code.call();
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      Throwable cause =
          e instanceof InvocationTargetException wrapper ? wrapper.getTargetException() : e;
      String place =
          Arrays.stream(cause.getStackTrace())
              .filter(frame -> frame.getClassName().startsWith(name))
              .findFirst()
              .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
              .orElse("");
      String what = cause instanceof BadInputException ? cause.getMessage() : cause.toString();
      throw new BadInputException("the detector " + name + " failed" + place + ": " + what, cause);
    }
  }
}
